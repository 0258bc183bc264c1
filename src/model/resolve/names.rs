//! The names that are built in, with their other spellings.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::model::{Expr, Function};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Builtin {
    Constant(Expr),
    Function(Function),
    RootOf,
    Integral,
}

static BUILTINS: LazyLock<FxHashMap<String, Builtin>> = LazyLock::new(|| {
    let mut table = FxHashMap::default();
    for (names, value) in [
        (["i", "I"], Expr::I),
        (["pi", "Pi"], Expr::Pi),
        (["e", "E"], Expr::E),
    ] {
        table.extend(names.map(|name| (name.to_owned(), Builtin::Constant(value.clone()))));
    }
    table.insert("rootof".to_owned(), Builtin::RootOf);
    table.insert("integral".to_owned(), Builtin::Integral);
    let mut add = |name: &str, function| table.insert(name.to_owned(), Builtin::Function(function));
    for &function in Function::ALL {
        add(function.name(), function);
        if let Some(inverted) = function.name().strip_prefix('a')
            && !matches!(function, Function::Abs | Function::Arg)
        {
            add(&format!("arc{inverted}"), function);
            add(&format!("ar{inverted}"), function);
        }
    }
    add("ln", Function::Log);
    add("Re", Function::Re);
    add("Im", Function::Im);
    add("Abs", Function::Abs);
    add("conjugate", Function::Conj);
    add("ceiling", Function::Ceil);
    table
});

impl Builtin {
    /// What a name in its canonical spelling stands for.
    pub fn named(name: &str) -> Option<&'static Self> {
        BUILTINS.get(name)
    }

    /// The same if a file may not use the name for something else.
    pub fn reserved(name: &str) -> Option<&'static Self> {
        Self::named(name).filter(|builtin| match builtin {
            Self::Function(function) => function.is_reserved(),
            other => **other != Self::Integral,
        })
    }

    pub(super) fn all() -> impl Iterator<Item = (&'static str, &'static Self)> {
        BUILTINS
            .iter()
            .map(|(name, builtin)| (name.as_str(), builtin))
    }
}

/// The base in a name such as `log_2` or `log_b`.
pub(super) fn base_of_log(name: &str) -> Option<&str> {
    name.strip_prefix("log_").filter(|base| !base.is_empty())
}
