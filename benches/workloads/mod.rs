//! The workloads of `workloads.tsv` at their small sizes, for the benchmarks and for the test that counts dispatches.

use std::path::Path;

/// The columns of the two sizes. Each has its answer after it.
const FULL_SIZE: usize = 2;
const SMALL_SIZE: usize = 4;

fn read(file: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/workloads").join(file)).unwrap()
}

pub struct Workload {
    pub file: String,
    pub source: String,
    /// A Math++ program reads it, and a Floor program takes it as its argument. The others have it in their source.
    pub size: String,
    answer: String,
}

impl Workload {
    /// Each file once: a row of kind `short` repeats another row's file.
    pub fn all() -> Vec<Self> {
        let table = read("workloads.tsv");
        let rows = table.lines().skip(1).filter(|row| !row.contains("\tshort\t"));
        rows.map(|row| Self::new(row, SMALL_SIZE)).collect()
    }

    pub fn at_full_size(file: &str) -> Self {
        Self::new(read("workloads.tsv").lines().find(|row| row.starts_with(file)).unwrap(), FULL_SIZE)
    }

    fn new(row: &str, size_column: usize) -> Self {
        let columns: Vec<&str> = row.split('\t').collect();
        let (file, size, answer) = (columns[0], columns[size_column], columns[size_column + 1]);
        let mut source = read(file);
        if file.ends_with(".gram") || file.ends_with(".uscript") {
            let start = source.find(|first: char| first.is_ascii_digit()).unwrap();
            let length = source[start..].bytes().take_while(u8::is_ascii_digit).count();
            source.replace_range(start..start + length, size);
        }
        Self { file: file.to_owned(), source, size: size.to_owned(), answer: answer.to_owned() }
    }

    /// Math++ writes whole numbers as floats, so words that differ are compared as numbers.
    pub fn check(&self, output: &[u8]) {
        let printed: Vec<&str> = str::from_utf8(output).unwrap().split_whitespace().collect();
        let is_same =
            |(a, b): (&&str, &str)| *a == b || (a.contains('.') && a.parse::<f64>().is_ok_and(|a| Ok(a) == b.parse()));
        let wanted = self.answer.split(' ');
        assert!(
            printed.len() == wanted.clone().count() && printed.iter().zip(wanted).all(is_same),
            "{} printed {printed:?}",
            self.file
        );
    }
}
