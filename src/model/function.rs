//! The one table of functions.

use serde::{Deserialize, Serialize};

/// A row of the table.
#[derive(Clone, Copy, Debug)]
pub struct FunctionInfo {
    pub name: &'static str,
    /// The base of `log` is the only parameter that may be left out.
    pub parameters: &'static [&'static str],
    /// For a [derived](Function::is_derived) function, this text is its meaning.
    pub definition: &'static str,
    /// Where the function jumps, as a condition on its parameters; empty if it is continuous.
    pub cut: &'static str,
}

macro_rules! functions {
    ($($variant:ident $name:ident($($parameter:ident),+) = $definition:literal, $cut:literal;)+) => {
        /// A built-in function, at its principal value.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
        pub enum Function {
            $($variant),+
        }

        impl Function {
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            pub fn info(self) -> FunctionInfo {
                match self {
                    $(Self::$variant => FunctionInfo {
                        name: stringify!($name),
                        parameters: &[$(stringify!($parameter)),+],
                        definition: $definition,
                        cut: $cut,
                    }),+
                }
            }
        }
    };
}

functions! {
    Sqrt sqrt(z) = "exp(log(z)/2)", "z < 0";
    Cbrt cbrt(z) = "exp(log(z)/3)", "z < 0";
    Root root(z, n) = "exp(log(z)/n)", "z < 0";
    Log log(z, b) = "the logarithm with -pi < im(log(z)) <= pi; log(z, b) is log(z)/log(b)", "z < 0";
    Exp exp(z) = "e^z", "";
    Sin sin(z) = "(exp(i*z) - exp(-i*z))/(2*i)", "";
    Cos cos(z) = "(exp(i*z) + exp(-i*z))/2", "";
    Tan tan(z) = "sin(z)/cos(z)", "";
    Cot cot(z) = "cos(z)/sin(z)", "";
    Sec sec(z) = "1/cos(z)", "";
    Csc csc(z) = "1/sin(z)", "";
    Sinh sinh(z) = "(exp(z) - exp(-z))/2", "";
    Cosh cosh(z) = "(exp(z) + exp(-z))/2", "";
    Tanh tanh(z) = "sinh(z)/cosh(z)", "";
    Coth coth(z) = "cosh(z)/sinh(z)", "";
    Sech sech(z) = "1/cosh(z)", "";
    Csch csch(z) = "1/sinh(z)", "";
    Asin asin(z) = "-i*log(i*z + sqrt(1 - z^2))", "z < -1 or z > 1";
    Acos acos(z) = "pi/2 - asin(z)", "z < -1 or z > 1";
    Atan atan(z) = "(log(1 + i*z) - log(1 - i*z))/(2*i)", "re(z) = 0 and abs(im(z)) > 1";
    Acot acot(z) = "atan(1/z), and pi/2 at 0", "re(z) = 0 and abs(im(z)) < 1";
    Asec asec(z) = "acos(1/z)", "-1 < z < 1";
    Acsc acsc(z) = "asin(1/z)", "-1 < z < 1";
    Asinh asinh(z) = "log(z + sqrt(1 + z^2))", "re(z) = 0 and abs(im(z)) > 1";
    Acosh acosh(z) = "log(z + sqrt(z + 1)*sqrt(z - 1))", "z < 1";
    Atanh atanh(z) = "(log(1 + z) - log(1 - z))/2", "z < -1 or z > 1";
    Acoth acoth(z) = "atanh(1/z), and i*pi/2 at 0", "-1 < z < 1";
    Asech asech(z) = "acosh(1/z)", "z < 0 or z > 1";
    Acsch acsch(z) = "asinh(1/z)", "re(z) = 0 and abs(im(z)) < 1";
    Re re(z) = "the real part", "";
    Im im(z) = "the imaginary part", "";
    Conj conj(z) = "re(z) - i*im(z)", "";
    Abs abs(z) = "sqrt(re(z)^2 + im(z)^2)", "";
    Arg arg(z) = "im(log(z))", "z < 0";
    Atan2 atan2(y, x) = "arg(x + i*y) for real x and y", "y = 0 and x < 0";
    Sign sign(z) = "z/abs(z), and 0 at 0", "z = 0";
    Csgn csgn(z) = "the sign of re(z), or of im(z) where re(z) = 0", "re(z) = 0";
    Floor floor(z) = "the real and imaginary part, each rounded down", "re(z) = floor(re(z)) or im(z) = floor(im(z))";
    Ceil ceil(z) = "the real and imaginary part, each rounded up", "re(z) = floor(re(z)) or im(z) = floor(im(z))";
    Max max(a, b) = "the largest of two or more real numbers", "";
    Min min(a, b) = "the smallest of two or more real numbers", "";
    Mod mod(a, b) = "a - b*floor(a/b)", "a/b = floor(a/b)";
    If if(condition, a, b) = "a where the condition is true, and otherwise b", "";
    Unwind unwind(z) = "ceil((im(z) - pi)/(2*pi))", "cos(im(z)) = -1";
    Diff diff(f, x) = "the derivative of f by x; diff(f, x, n) is that of order n", "";
    Trunc trunc(x) = "if(x < 0, ceil(x), floor(x))", "x = floor(x) and x != 0";
    Fmod fmod(a, b) = "a - b*trunc(a/b)", "a/b = floor(a/b) and a != 0";
    Copysign copysign(x, y) = "if(y < 0, -abs(x), abs(x))", "y = 0 and x != 0";
    Fabs fabs(x) = "abs(x)", "";
    Hypot hypot(x, y) = "sqrt(x^2 + y^2)", "";
    Sinc sinc(z) = "if(z = 0, 1, sin(z)/z)", "";
    Log1p log1p(z) = "log(1 + z)", "z < -1";
    Expm1 expm1(z) = "exp(z) - 1", "";
    Log2 log2(z) = "log(z)/log(2)", "z < 0";
    Log10 log10(z) = "log(z)/log(10)", "z < 0";
    Exp2 exp2(z) = "2^z", "";
    Pow pow(z, w) = "z^w", "z < 0 and w != floor(w)";
    Fma fma(a, b, c) = "a*b + c", "";
}

impl Function {
    pub fn name(self) -> &'static str {
        self.info().name
    }

    pub fn takes(self, count: usize) -> bool {
        match self {
            Self::Log => count == 1 || count == 2,
            Self::Max | Self::Min => count >= 2,
            _ => count == self.info().parameters.len(),
        }
    }

    /// Whether it stands for its definition, which is written in other functions.
    pub fn is_derived(self) -> bool {
        self >= Self::Trunc
    }

    /// Whether it is undefined unless all its arguments are real.
    pub fn needs_reals(self) -> bool {
        matches!(self, Self::Atan2 | Self::Max | Self::Min | Self::Mod)
            || (Self::Trunc..=Self::Hypot).contains(&self)
    }

    /// Whether it has a complex derivative.
    pub fn is_analytic(self) -> bool {
        !(Self::Re..=Self::Unwind).contains(&self) && !self.needs_reals()
    }

    /// Whether a file may not use its name for something else. No name added to the format is.
    pub fn is_reserved(self) -> bool {
        self <= Self::Ceil || self == Self::Unwind
    }

    pub fn has_cut(self) -> bool {
        !self.info().cut.is_empty()
    }

    /// The function `f` for which this is `f(1/z)`.
    pub fn of_reciprocal(self) -> Option<Self> {
        match self {
            Self::Acot => Some(Self::Atan),
            Self::Acoth => Some(Self::Atanh),
            Self::Asec => Some(Self::Acos),
            Self::Acsc => Some(Self::Asin),
            Self::Asech => Some(Self::Acosh),
            Self::Acsch => Some(Self::Asinh),
            _ => None,
        }
    }
}
