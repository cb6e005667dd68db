//! The names that Moodle gives to the entries of a download.

/// `Full Name_123_assignsubmission_file_tarea.ty` as the name, the number and the file's own name, which may be empty.
pub fn split(entry: &str) -> Option<(String, Option<String>, &str)> {
    let (student, rest) = entry.split_once("_assignsubmission_")?;
    let (name, id) =
        student.rsplit_once('_').filter(|(_, id)| !id.is_empty() && id.bytes().all(|byte| byte.is_ascii_digit()))?;
    // The next word is the kind of submission: `file` or `onlinetext`.
    Some((name.to_owned(), Some(id.to_owned()), rest.split_once('_').map_or("", |(_, file)| file)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_number_is_the_last_one_before_the_marker() {
        let parts = |entry| split(entry).map(|(name, id, file)| (name, id.unwrap(), file));
        assert_eq!(parts("Eva_2 Paz_31_assignsubmission_file"), Some(("Eva_2 Paz".into(), "31".into(), "")));
        assert_eq!(parts("Eva_31_assignsubmission_file_t_1.ty"), Some(("Eva".into(), "31".into(), "t_1.ty")));
        assert_eq!([parts("Eva_assignsubmission_file_"), parts("Eva_31")], [None, None]);
    }
}
