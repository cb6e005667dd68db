//! The types of the IR. Equal types have equal ids.

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Type(u32);

impl Type {
    /// The type of something already reported as wrong. It fits everywhere, so that no error echoes.
    pub const ERROR: Type = Type(0);
    pub const VOID: Type = Type(1);
    pub const NULL: Type = Type(2);
    pub const TEXT: Type = Type(3);
    pub const BOOL: Type = Type(4);
    pub const CHAR: Type = Type(5);
    // The numbers are in order of size, so `max` gives the larger of two.
    pub const BYTE: Type = Type(6);
    pub const I32: Type = Type(7);
    pub const I64: Type = Type(8);
    pub const F32: Type = Type(9);
    pub const F64: Type = Type(10);
    const PRIMITIVES: usize = 11;

    pub fn is_integer(self) -> bool {
        (Type::BYTE..=Type::I64).contains(&self)
    }

    pub fn is_float(self) -> bool {
        self == Type::F32 || self == Type::F64
    }

    pub fn is_number(self) -> bool {
        self.is_integer() || self.is_float()
    }

    /// A number, a character, a truth value or a text.
    pub fn is_scalar(self) -> bool {
        (Type::TEXT..=Type::F64).contains(&self)
    }

    /// The smallest and largest values of an integer type.
    pub fn limits(self) -> (i64, i64) {
        match self {
            Type::BYTE => (0, u8::MAX.into()),
            Type::I32 => (i32::MIN.into(), i32::MAX.into()),
            _ => (i64::MIN, i64::MAX),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// Keeps the length it was made with, which the type may state.
    Fixed(Option<u32>),
    Growable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TypeKind {
    Primitive,
    Sequence(Type, Shape),
    Record(u32),
    Pointer(Type),
}

#[derive(Clone, Debug)]
pub struct Record {
    pub name: String,
    /// A union holds one of its fields at a time, and knows which.
    pub is_union: bool,
    pub fields: Vec<Field>,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub struct Types {
    kinds: Vec<TypeKind>,
    known: FxHashMap<TypeKind, Type>,
    records: Vec<Record>,
}

impl Default for Types {
    fn default() -> Types {
        Types { kinds: vec![TypeKind::Primitive; Type::PRIMITIVES], known: FxHashMap::default(), records: Vec::new() }
    }
}

impl Types {
    pub fn intern(&mut self, kind: TypeKind) -> Type {
        if let TypeKind::Sequence(Type::ERROR, _) | TypeKind::Pointer(Type::ERROR) = kind {
            return Type::ERROR;
        }
        *self.known.entry(kind).or_insert_with(|| {
            self.kinds.push(kind);
            Type(self.kinds.len() as u32 - 1)
        })
    }

    pub fn sequence(&mut self, element: Type, shape: Shape) -> Type {
        self.intern(TypeKind::Sequence(element, shape))
    }

    pub fn add_record(&mut self, record: Record) -> Type {
        self.records.push(record);
        self.intern(TypeKind::Record(self.records.len() as u32 - 1))
    }

    #[inline]
    pub fn kind(&self, ty: Type) -> TypeKind {
        self.kinds[ty.0 as usize]
    }

    #[inline]
    pub fn element(&self, ty: Type) -> Option<Type> {
        match self.kind(ty) {
            TypeKind::Sequence(element, _) => Some(element),
            _ => None,
        }
    }

    pub fn shape(&self, ty: Type) -> Option<Shape> {
        match self.kind(ty) {
            TypeKind::Sequence(_, shape) => Some(shape),
            _ => None,
        }
    }

    pub fn is_growable(&self, ty: Type) -> bool {
        self.shape(ty) == Some(Shape::Growable)
    }

    pub fn pointee(&self, ty: Type) -> Option<Type> {
        match self.kind(ty) {
            TypeKind::Pointer(pointee) => Some(pointee),
            _ => None,
        }
    }

    pub fn record(&self, ty: Type) -> Option<&Record> {
        match self.kind(ty) {
            TypeKind::Record(index) => Some(&self.records[index as usize]),
            _ => None,
        }
    }

    pub fn set_fields(&mut self, ty: Type, fields: Vec<Field>) {
        if let TypeKind::Record(index) = self.kind(ty) {
            self.records[index as usize].fields = fields;
        }
    }

    pub fn is_union(&self, ty: Type) -> bool {
        self.record(ty).is_some_and(|record| record.is_union)
    }

    /// A sequence or a record: a value with parts of its own.
    pub fn is_container(&self, ty: Type) -> bool {
        matches!(self.kind(ty), TypeKind::Sequence(..) | TypeKind::Record(_))
    }
}
