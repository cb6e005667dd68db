//! The heap by itself, with no program.

use super::*;
use crate::diagnostic::Code;

fn heap() -> Heap {
    Heap::new(1 << 20)
}

fn object_of(heap: &mut Heap, layout: Layout, items: &[u64]) -> u64 {
    let object = heap.allocate(layout, items.len()).unwrap();
    for &item in items {
        heap.push(object, item).unwrap();
    }
    object
}

fn failure<T: std::fmt::Debug>(outcome: Result<T, Fault>) -> Code {
    outcome.unwrap_err().code
}

fn is_vacant(heap: &Heap, value: u64) -> bool {
    heap.object(value).layout == Layout::Vacant
}

#[test]
fn an_object_costs_its_header_and_its_room() {
    let mut heap = heap();
    heap.allocate(Layout::Numbers, 100).unwrap();
    assert_eq!(heap.used, OBJECT_BYTES + 800);
    heap.allocate(Layout::Bytes, 100).unwrap();
    assert_eq!(heap.used, 2 * OBJECT_BYTES + 900);
}

#[test]
fn the_limit_is_exact_and_counts_the_stack() {
    let fits = |stack_bytes: usize, items: usize| {
        let mut heap = Heap::new(OBJECT_BYTES + 800);
        heap.set_stack_bytes(stack_bytes);
        heap.allocate(Layout::Numbers, items).is_ok()
    };
    assert!(fits(0, 100) && !fits(0, 101));
    assert!(fits(8, 99) && !fits(8, 100));
    assert_eq!(failure(heap().allocate(Layout::Numbers, usize::MAX)), Code::OutOfMemory);
    assert_eq!(failure(Heap::new(usize::MAX).allocate(Layout::Bytes, 1 << 32)), Code::OutOfMemory);
}

#[test]
fn a_list_grows_right_up_to_the_limit_and_is_whole_when_it_fails() {
    let mut heap = Heap::new(OBJECT_BYTES + 8000);
    let list = object_of(&mut heap, Layout::Numbers, &[]);
    for item in 0..1000 {
        heap.push(list, item).unwrap();
    }
    assert_eq!(failure(heap.push(list, 0)), Code::OutOfMemory);
    assert_eq!(heap.object(list).words(), Vec::from_iter(0..1000));
}

#[test]
fn garbage_takes_room_until_it_is_collected() {
    let mut heap = heap();
    assert!(!heap.is_collection_due());
    heap.allocate(Layout::Bytes, 600_000).unwrap();
    assert!(heap.is_collection_due());
    assert_eq!(failure(heap.allocate(Layout::Bytes, 600_000)), Code::OutOfMemory);
    heap.collect(&[]);
    assert!(!heap.is_collection_due());
    assert!(heap.allocate(Layout::Bytes, 600_000).is_ok());
}

#[test]
fn a_cycle_lasts_as_long_as_a_root_leads_to_it() {
    let mut heap = heap();
    let first = heap.new_struct(1).unwrap();
    let second = object_of(&mut heap, Layout::Values, &[first]);
    heap.object_mut(first).set(0, second);
    heap.collect(&[second]);
    assert_eq!((heap.object(first).words(), heap.object(second).words()), (&[second][..], &[first][..]));
    heap.collect(&[]);
    assert!(is_vacant(&heap, first) && is_vacant(&heap, second));
    assert_eq!(heap.used, 0);
}

#[test]
fn a_long_chain_is_marked_without_recursion() {
    let mut heap = Heap::new(1 << 30);
    let tail = heap.new_cell(7).unwrap();
    let mut head = tail;
    for _ in 0..100_000 {
        head = heap.new_cell(head).unwrap();
    }
    heap.collect(&[head]);
    assert_eq!(heap.referent(tail), Ok(7));
}

#[test]
fn only_objects_that_may_hold_values_are_looked_into() {
    for (layout, is_followed) in [(Layout::Values, true), (Layout::Union, true), (Layout::Numbers, false)] {
        let mut heap = heap();
        let inner = heap.new_cell(7).unwrap();
        let outer = object_of(&mut heap, layout, &[inner]);
        heap.collect(&[outer]);
        assert_eq!(!is_vacant(&heap, inner), is_followed, "{layout:?}");
    }
}

#[test]
fn constants_need_no_root_and_are_never_extended() {
    let mut heap = heap();
    let constants = heap.add_constants(&["año".to_owned(), String::new()]);
    heap.collect(&[]);
    let longer = heap.append_bytes(constants[0], b"s", 1).unwrap();
    assert_ne!(slot(longer), slot(constants[0]));
    assert_eq!([constants[0], constants[1], longer].map(|text| heap.string(text)), ["año", "", "años"]);
}

#[test]
fn a_number_that_looks_like_a_value_does_no_harm() {
    let mut heap = heap();
    let (gone, text) = (heap.new_cell(1).unwrap(), heap.new_text(b"abc").unwrap());
    heap.collect(&[text]);
    heap.collect(&[gone, pack(slot(text), u32::MAX as usize), u64::MAX, 1.5_f64.to_bits()]);
    assert_eq!(heap.string(text), "abc");
    assert_eq!(heap.new_cell(2), Ok(gone));
}

#[test]
fn a_short_text_does_not_keep_the_long_one_built_on_it() {
    let mut heap = heap();
    let short = heap.new_text("ñu".as_bytes()).unwrap();
    let long = heap.append_bytes(short, &[b'x'; 10_000], 10_000).unwrap();
    assert_eq!(slot(long), slot(short));
    heap.collect(&[short, long]);
    assert_eq!(heap.text_length(long), 10_002);
    heap.collect(&[short]);
    assert_eq!((heap.string(short), heap.text_length(short)), ("ñu".into(), 2));
    assert_eq!(heap.used, OBJECT_BYTES + 3);
}

#[test]
fn a_freed_slot_is_reused_only_when_nothing_names_it() {
    let mut heap = heap();
    let freed = object_of(&mut heap, Layout::Numbers, &[7; 100]);
    heap.free(freed).unwrap();
    assert_eq!(heap.used, OBJECT_BYTES);
    heap.collect(&[freed]);
    assert_ne!(heap.new_cell(1), Ok(freed));
    assert_eq!(heap.word(freed, 0), None);
    assert_eq!(failure(heap.alive(freed)), Code::FreedUsed);
    assert_eq!(failure(heap.free(freed)), Code::FreedTwice);
    heap.collect(&[]);
    assert_eq!(heap.new_struct(2), Some(freed));
    assert_eq!(heap.object(freed).words(), [0, 0]);
}

#[test]
fn null_has_no_items_and_cannot_be_freed() {
    let mut heap = heap();
    assert_eq!(heap.word(0, 0), None);
    assert_eq!(heap.push_within_capacity(0, 1), None);
    assert_eq!(failure(heap.referent(0)), Code::NullUsed);
    assert_eq!(failure(heap.free(0)), Code::NullUsed);
}

#[test]
fn a_reference_keeps_its_record_and_notices_when_it_is_freed() {
    let mut heap = heap();
    let record = heap.new_struct(3).unwrap();
    let reference = heap.field_reference(record, 2).unwrap();
    heap.collect(&[reference]);
    heap.set_referent(reference, 9).unwrap();
    assert_eq!(heap.object(record).words(), [0, 0, 9]);
    heap.free(record).unwrap();
    assert_eq!(heap.plain_referent(reference), None);
    assert_eq!(failure(heap.referent(reference)), Code::FreedUsed);
}

#[test]
fn a_reference_into_a_list_outlasts_growth_but_not_shrinking() {
    let mut heap = heap();
    let list = object_of(&mut heap, Layout::Numbers, &[10, 20, 30]);
    let reference = heap.element_reference(list, -2_i64 as u64, true, true).unwrap();
    for item in 0..100 {
        heap.push(list, item).unwrap();
    }
    heap.collect(&[reference]);
    assert_eq!(heap.plain_referent(reference), Some(&mut 20));
    assert_eq!(heap.pop(list, 102), Ok(99));
    assert_eq!(heap.plain_referent(reference), None);
    assert_eq!(failure(heap.set_referent(reference, 0)), Code::StaleReference);
}

#[test]
fn a_reference_to_a_character_follows_its_variable() {
    let mut heap = heap();
    let original = heap.new_text("año".as_bytes()).unwrap();
    let variable = heap.new_cell(original).unwrap();
    let reference = heap.character_reference(variable, 1).unwrap();
    heap.collect(&[reference]);
    heap.set_referent(reference, 'j'.into()).unwrap();
    let changed = heap.referent(variable).unwrap();
    assert_eq!([original, changed].map(|text| heap.string(text)), ["año", "ajo"]);
    heap.set_referent(variable, 0).unwrap();
    assert_eq!(failure(heap.referent(reference)), Code::StaleReference);
}

#[test]
fn taking_the_first_item_moves_the_start_of_a_list_and_nothing_else() {
    let mut heap = heap();
    let list = object_of(&mut heap, Layout::Numbers, &[1, 2, 3, 4, 5, 6]);
    let (start, used) = (heap.object(list).words().as_ptr(), heap.used);
    assert_eq!(heap.pop(list, 0), Ok(1));
    assert_eq!(heap.object(list).words().as_ptr(), start.wrapping_add(1));
    assert_eq!(heap.word(list, 0), Some(&mut 2));
    assert_eq!(heap.word(list, 5), None);
    heap.reserve_near(list, 0).unwrap();
    heap.object_mut(list).insert(0, 9);
    assert_eq!(heap.object(list).words(), [9, 2, 3, 4, 5, 6]);
    assert_eq!((heap.object(list).words().as_ptr(), heap.used), (start, used));
}

#[test]
fn what_lies_before_the_start_of_a_list_is_garbage() {
    let mut heap = heap();
    let cells = [1, 2, 3].map(|value| heap.new_cell(value).unwrap());
    let list = object_of(&mut heap, Layout::Values, &cells);
    heap.pop(list, 0).unwrap();
    heap.collect(&[list]);
    assert_eq!(cells.map(|cell| is_vacant(&heap, cell)), [true, false, false]);
    heap.collect(&[]);
    assert_eq!(heap.object(list).room_before(), 0);
}

#[test]
fn versions_of_an_edited_text_share_a_slot_and_go_when_unnamed() {
    let mut heap = heap();
    let plain = heap.new_text(&[b'a'; 200]).unwrap();
    let first = heap.replace_character(plain, 0, 'ñ').unwrap();
    let second = heap.replace_character(first, 1, '€').unwrap();
    assert_eq!(slot(first), slot(second));
    assert_eq!([plain, first, second].map(|text| heap.text_start(text, 3)), ["aaa", "ñaa", "ñ€a"]);

    // Indexing the earlier version restores a copy of it, which lasts while that version is named.
    assert_eq!(heap.character(first, 1), Ok('a'));
    heap.collect(&[first, second]);
    let with_both = heap.used;
    heap.collect(&[second]);
    assert_eq!(with_both - heap.used, 200 * size_of::<char>());
    heap.collect(&[]);
    assert_eq!((heap.used, heap.edited.len()), (0, 0));
}

#[test]
fn a_text_with_no_room_to_be_edited_is_copied() {
    let mut heap = Heap::new(3000);
    let plain = heap.new_text(&[b'a'; 1000]).unwrap();
    let changed = heap.replace_character(plain, 1, 'b').unwrap();
    assert!(!heap.is_edited(changed));
    assert_eq!(heap.text_start(changed, 3), "aba");
}
