//! What fuzzing has found, each in its smallest form.

use formats::Amount;

#[test]
fn an_amount_of_any_size_is_written_so_that_it_reads_back() {
    for text in ["3e1701", "-25e-1701", "1e32767"] {
        assert_eq!(text.parse::<Amount>().unwrap().to_string(), text);
    }
    assert!("10e32767".parse::<Amount>().is_err());
}
