//! The kinds of node, for all the languages.

use crate::locale::Msg;

macro_rules! node_kinds {
    ($($(#[$doc:meta])* $name:ident $id:literal $title:ident,)*) => {
        /// Each comment lists the children; `?` marks one that may be [`NodeKind::Absent`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum NodeKind { $($(#[$doc])* $name,)* }

        impl NodeKind {
            /// The name that scripts see.
            pub fn id(self) -> &'static str {
                match self { $(NodeKind::$name => $id,)* }
            }

            pub fn title(self) -> Msg {
                match self { $(NodeKind::$name => Msg::$title,)* }
            }
        }
    };
}

node_kinds! {
    /// statements
    Program "program" NodeProgram,
    Block "block" NodeBlock,
    /// type, name, value?
    Declaration "declaration" NodeDeclaration,
    /// declarations that were written as one
    Declarations "declarations" NodeDeclarations,
    /// result type?, name, parameters, body?
    Function "function" NodeFunction,
    Prototype "prototype" NodePrototype,
    Parameters "parameters" NodeParameters,
    /// type, name, default?
    Parameter "parameter" NodeParameter,
    ReferenceParameter "reference_parameter" NodeReferenceParameter,
    /// name, declarations
    Struct "struct" NodeStruct,
    Union "union" NodeUnion,
    /// condition, body, else-ifs, and perhaps an else
    If "if" NodeIf,
    /// condition, body
    ElseIf "else_if" NodeElseIf,
    /// body
    Else "else" NodeElse,
    /// value, cases, and perhaps a default
    Switch "switch" NodeSwitch,
    /// value, body
    Case "case" NodeCase,
    /// body
    Default "default" NodeDefault,
    /// condition, body
    While "while" NodeWhile,
    /// body, condition
    DoWhile "do_while" NodeDoWhile,
    /// start?, condition?, step?, body
    For "for" NodeFor,
    /// name, collection, body
    ForEach "for_each" NodeForEach,
    Break "break" NodeBreak,
    Continue "continue" NodeContinue,
    /// value?
    Return "return" NodeReturn,
    /// call
    Entry "entry_point" NodeEntry,
    /// value
    Free "free" NodeFree,
    /// target, value
    Assignment "assignment" NodeAssignment,

    /// left, right
    Binary "binary" NodeBinary,
    /// value
    Prefix "prefix" NodePrefix,
    Postfix "postfix" NodePostfix,
    Group "group" NodeGroup,
    /// condition, value, value
    Conditional "conditional" NodeConditional,
    /// type, value
    Cast "cast" NodeCast,
    /// name, arguments
    Call "call" NodeCall,
    /// receiver, name, arguments
    MethodCall "method_call" NodeMethodCall,
    /// collection, index
    Index "index" NodeIndex,
    ListIndex "list_index" NodeListIndex,
    /// collection, start, end
    Slice "slice" NodeSlice,
    /// record, name
    Field "field" NodeField,
    /// first, last
    Range "range" NodeRange,
    /// elements
    Collection "collection" NodeCollection,
    /// type, sizes
    New "new" NodeNew,
    /// call, type
    Input "input" NodeInput,

    Name "name" NodeName,
    Integer "integer" NodeInteger,
    Decimal "decimal" NodeDecimal,
    Text "string" NodeText,
    Character "character" NodeCharacter,
    Boolean "boolean" NodeBoolean,
    Null "null" NodeNull,

    Type "type" NodeType,
    /// element type, size?
    ArrayType "array_type" NodeArrayType,
    /// element type
    ListType "list_type" NodeListType,
    PointerType "pointer_type" NodePointerType,

    /// Something that could not be read, with whatever was read around it.
    Unreadable "error" NodeUnreadable,
    /// An optional part that was left out.
    Absent "absent" NodeAbsent,
}

impl NodeKind {
    /// Whether its token says something that its kind does not.
    pub fn has_detail(self) -> bool {
        use NodeKind::*;
        matches!(
            self,
            Binary | Prefix | Postfix | Assignment | Name | Integer | Decimal | Text | Character | Boolean | Type
        )
    }
}
