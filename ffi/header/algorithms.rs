//! Declares each algorithm's parameters and functions, from the core's description of them.

use gapfit_core::parameters::{Choices, Field, Kind, Parameters};

use super::text::comment;

/// Stands for the algorithm's name in the templates.
const NAME: &str = "@";
const DOCUMENTED: &str = "auto";
const FUNCTIONS: &str = include_str!("functions.h");

#[derive(Default)]
pub struct Declarations {
    /// The enums whose codes are defined.
    enums: Vec<&'static str>,
    text: String,
}

impl Declarations {
    pub fn add<A: Parameters>(&mut self, name: &str) {
        for field in A::FIELDS {
            if let Kind::Choice(choices) = field.kind {
                self.add_codes(choices);
            }
        }
        let size = format!("The struct's `sizeof`, which `gapfit_{name}_defaults` sets.");
        self.text += &comment(A::HELP, "");
        self.text += &format!("typedef struct gapfit_{name}_parameters {{\n");
        self.text += &(comment(&size, "    ") + "    uint32_t struct_size;\n");
        for (index, field) in A::FIELDS.iter().enumerate() {
            self.text += &declare(field, A::default().word(index));
        }
        self.text += &format!("}} gapfit_{name}_parameters;\n\n");
        self.text += &functions(name);
    }

    fn add_codes(&mut self, choices: &Choices) {
        if !self.enums.contains(&choices.name) {
            self.enums.push(choices.name);
            for (code, value) in choices.values.iter().enumerate() {
                let constant = constant(choices, code);
                self.text += &format!("{}#define {constant} {code}\n\n", comment(value.help, ""));
            }
        }
    }

    pub fn finish(self) -> String {
        let (opening, closing) = ("extern \"C\" {", "} /* extern \"C\" */");
        let for_cpp = |line| format!("#ifdef __cplusplus\n{line}\n#endif\n");
        format!("{}\n{}{}", for_cpp(opening), self.text, for_cpp(closing))
    }
}

fn constant(choices: &Choices, code: usize) -> String {
    let value = choices.values[code].name.replace('-', "_");
    format!("GAPFIT_{}_{value}", choices.name).to_uppercase()
}

fn declare(field: &Field, default: u32) -> String {
    let (kind, values) = match field.kind {
        Kind::Count => ("uint32_t", format!("Default: {default}.")),
        Kind::Real => ("float", format!("Default: {}.", f32::from_bits(default))),
        Kind::Switch => ("uint32_t", format!("1 or 0. Default: {default}.")),
        Kind::Choice(choices) => {
            ("uint32_t", format!("Default: `{}`.", constant(choices, default as usize)))
        }
    };
    comment(&format!("{} {values}", field.help), "    ") + &format!("    {kind} {};\n", field.name)
}

/// One algorithm's functions have the whole comments, and the others' refer to those.
fn functions(name: &str) -> String {
    let mut text = String::new();
    for block in FUNCTIONS.split_inclusive(");\n") {
        let (help, prototype) = block.trim_start().split_once("*/\n").expect("it has a comment");
        let (head, arguments) = prototype.split_once('(').expect("it is a function");
        let function = head.trim_start_matches("gapfit_error ").replace(NAME, DOCUMENTED);
        text += &if name == DOCUMENTED {
            format!("{help}*/\n")
        } else {
            format!("/** As `{function}`. */\n")
        };
        text += &format!("{head}({arguments}\n").replace(NAME, name);
    }
    text
}
