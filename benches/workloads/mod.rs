//! The workloads of `workloads.tsv` at their small sizes, for the benchmarks and for the test that counts dispatches.

use std::path::Path;

pub struct Workload {
    pub file: String,
    pub source: String,
    /// A Math++ program reads it, and a Floor program takes it as its argument. The others have it in their source.
    pub size: String,
    answer: String,
}

impl Workload {
    pub fn all() -> Vec<Self> {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/workloads");
        let read = |file: &str| std::fs::read_to_string(folder.join(file)).unwrap();
        let row = |line: &str| {
            let [file, _, _, _, size, answer] = line.split('\t').collect::<Vec<_>>()[..] else {
                panic!("a row has six columns")
            };
            let mut source = read(file);
            if file.ends_with(".gram") || file.ends_with(".uscript") {
                let start = source.find(|first: char| first.is_ascii_digit()).unwrap();
                let length = source[start..].bytes().take_while(u8::is_ascii_digit).count();
                source.replace_range(start..start + length, size);
            }
            Self { file: file.to_owned(), source, size: size.to_owned(), answer: answer.to_owned() }
        };
        read("workloads.tsv").lines().skip(1).map(row).collect()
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
