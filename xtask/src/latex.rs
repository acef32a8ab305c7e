//! A saved table as a LaTeX `longtable`, to be `\input` into a paper.

/// `label` is made of the names of files, which need no escapes.
pub(crate) fn table(title: &str, label: &str, columns: &[String], rows: &[Vec<String>]) -> String {
    let line = |row: &[String]| {
        row.iter().map(|cell| escape(cell)).collect::<Vec<_>>().join(" & ") + " \\\\\n"
    };
    // LaTeX numbers the table itself, so the paper's number would read as a second one.
    let caption = match title.split_once(": ") {
        Some((number, what)) if number.starts_with("Table ") || number.starts_with("Figure ") => {
            let mut letters = what.chars();
            let first: String = letters.next().into_iter().flat_map(char::to_uppercase).collect();
            format!("{first}{} (after {} of the source)", letters.as_str(), number.to_lowercase())
        }
        _ => title.to_owned(),
    };
    let heading = format!("\\hline\n{}\\hline\n", line(columns));
    [
        "% Needs \\usepackage{longtable}. The Markdown page of the same name explains the columns.\n",
        "\\begingroup\\footnotesize\\setlength{\\tabcolsep}{3pt}\n",
        &format!("\\begin{{longtable}}{{l{}}}\n", "r".repeat(columns.len().saturating_sub(1))),
        &format!("\\caption{{{}}}\\label{{tab:{label}}} \\\\\n", escape(&caption)),
        &format!("{heading}\\endfirsthead\n{heading}\\endhead\n\\hline\n\\endfoot\n"),
        &rows.iter().map(|row| line(row)).collect::<String>(),
        "\\end{longtable}\n\\endgroup\n",
    ]
    .concat()
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    let is_negative = text.starts_with('-') && text.parse::<f64>().is_ok();
    for letter in text.chars() {
        match letter {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => escaped.extend(['\\', letter]),
            // At the start of a row, these would be taken for options of the `\\` above.
            '[' | '*' => escaped.extend(['{', letter, '}']),
            '<' | '>' | '|' => escaped.extend(['$', letter, '$']),
            '-' if is_negative && escaped.is_empty() => escaped += "$-$",
            '-' if escaped.ends_with('-') => escaped += "{}-",
            '\\' => escaped += "\\textbackslash{}",
            '~' => escaped += "\\textasciitilde{}",
            '^' => escaped += "\\textasciicircum{}",
            '−' => escaped += "$-$",
            '×' => escaped += "$\\times$",
            '√' => escaped += "$\\surd$",
            '²' => escaped += "$^2$",
            'µ' => escaped += "$\\mu$",
            '≤' => escaped += "$\\le$",
            '≥' => escaped += "$\\ge$",
            '\n' => escaped.push(' '),
            _ => escaped.push(letter),
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sheet::row;

    #[test]
    fn special_characters_are_escaped() {
        assert_eq!(escape("B&P 5% a_b #1 $ {x}"), r"B\&P 5\% a\_b \#1 \$ \{x\}");
        assert_eq!(escape(r"\~^"), r"\textbackslash{}\textasciitilde{}\textasciicircum{}");
        assert_eq!(escape("n √n > n² --full"), r"n $\surd$n $>$ n$^2$ -{}-full");
        assert_eq!([escape("-0.5"), escape("P-n19")], ["$-$0.5", "P-n19"]);
    }

    #[test]
    fn each_row_has_the_declared_columns() {
        let text =
            table("Table 3.1: 5% off", "p-t", &["a", "B&P"].map(String::from), &[row!["[x]", ""]]);
        assert!(
            text.contains("{longtable}{lr}\n\\caption{5\\% off (after table 3.1 of the source)}")
        );
        assert!(
            text.contains("a & B\\&P \\\\\n") && text.contains("{[}x] &  \\\\\n\\end{longtable}")
        );
    }
}
