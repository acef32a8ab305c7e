//! The names of the solvers' methods.

use std::fmt;

/// A name that none of a solver's methods has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no method {name:?}; the methods are {known}")]
pub struct UnknownMethod {
    name: String,
    known: String,
}

impl UnknownMethod {
    #[doc(hidden)]
    pub fn new(name: &str, methods: &[impl fmt::Display]) -> Self {
        let names: Vec<_> = methods.iter().map(ToString::to_string).collect();
        Self { name: name.to_owned(), known: names.join(", ") }
    }
}

/// Gives a solver's `Method` its `ALL`, `as_str`, `Display` and `FromStr`, from one list of names.
#[doc(hidden)]
#[macro_export]
macro_rules! method_names {
    ($method:ident { $($variant:ident => $name:literal,)+ }) => {
        impl $method {
            /// Every method, the default first.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// The name that the command line takes, and [`str::parse`] reads.
            pub const fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                }
            }
        }

        impl ::std::fmt::Display for $method {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl ::std::str::FromStr for $method {
            type Err = $crate::UnknownMethod;

            fn from_str(name: &str) -> ::std::result::Result<Self, Self::Err> {
                let known = Self::ALL.iter().copied().find(|method| method.as_str() == name);
                known.ok_or_else(|| $crate::UnknownMethod::new(name, Self::ALL))
            }
        }
    };
}

#[cfg(test)]
#[allow(unreachable_pub)]
mod tests {
    #[derive(Clone, Copy, Debug, PartialEq)]
    enum Method {
        Auto,
        BranchAndCut,
    }

    method_names!(Method { Auto => "auto", BranchAndCut => "branch-and-cut", });

    #[test]
    fn a_name_is_read_back_and_a_wrong_one_gets_the_list() {
        Method::ALL.iter().for_each(|&method| assert_eq!(method.to_string().parse(), Ok(method)));
        assert_eq!(
            "Auto".parse::<Method>().unwrap_err().to_string(),
            "there is no method \"Auto\"; the methods are auto, branch-and-cut"
        );
    }
}
