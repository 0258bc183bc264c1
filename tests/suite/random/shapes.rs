//! The pieces that claims are made of.
//!
//! In a shape, `V` and `W` are variables, `A` and `B` arguments in them, `X` and `Y` real
//! variables or parts of complex ones, `C` and `D` constants, `S` a real constant, `E` an unusual
//! one, `Z` a far one, `T` an angle, `L` an ordering, `F` a function and `H` another comparison.
//! `K` is a small whole number, `M` an odd one, `N` a part of a half turn and `G` a circular
//! function. `J` is undefined somewhere. `Q` is a radical of `U`, and `R` is root number `I` of
//! the polynomial `P` in `r`.

/// Choices with their weights.
pub type Table<T> = &'static [(u32, T)];

#[rustfmt::skip]
pub const VARIABLES: Table<[&str; 2]> = &[
    (46, ["z", "z"]), (18, ["x", "x"]), (18, ["x", "y"]), (12, ["z", "w"]),
    (3, ["z", "x"]), (1, ["n", "n"]), (1, ["x", "n"]), (1, ["z", "n"]),
];
#[rustfmt::skip]
pub const ARGUMENTS: Table<&str> = &[
    (36, "V"), (8, "V + C"), (5, "V - C"), (5, "C - V"), (4, "-V"), (7, "C*V"), (4, "C*V + D"),
    (4, "1/V"), (3, "V^2"), (2, "V^2 + C"), (1, "C - V^2"), (1, "V*(V - C)"), (1, "V^3"),
    (2, "(V + C)/(V - D)"), (1, "C/(V + D)"), (1, "V + 1/V"), (2, "conj(V)"), (1, "abs(V)"),
    (2, "V*W"), (1, "V + W"), (1, "V/W"), (1, "V + i*W"), (2, "sqrt(V)"), (1, "sqrt(V + C)"),
    (1, "exp(V)"), (1, "exp(i*V)"), (1, "cos(V)"),
];
#[rustfmt::skip]
pub const CONSTANTS: Table<&str> = &[
    (6, "1"), (4, "2"), (1, "3"), (2, "1/2"), (1, "2/3"), (1, "-2"),
    (4, "i"), (1, "-i"), (1, "2*i"), (1, "1 + i"),
];
#[rustfmt::skip]
pub const COMPLEX_CONDITIONS: Table<&str> = &[
    (5, "re(V) L S"), (5, "im(V) L S"), (1, "re(V) + im(V) L S"), (4, "abs(V) L 1"),
    (2, "abs(V - C) L 2"), (2, "arg(V) L T"), (2, "-pi/2 < arg(V) <= pi/2"),
    (1, "-pi/3 <= arg(V) < 3*pi/4"), (1, "abs(arg(V)) L T"), (1, "-pi < im(V) <= pi"),
    (1, "re(V) = S"), (1, "im(V) = S"), (1, "im(V) != 0"), (1, "abs(V) = 1"), (1, "arg(V) = T"),
    (2, "V not in (-inf, S]"), (1, "V not in [-1, 1]"), (1, "re(V*W) L 0"),
    (1, "abs(re(V)) <= pi/2"), (1, "abs(im(V)) <= T"), (1, "0 <= re(V) <= pi"),
];
#[rustfmt::skip]
pub const REAL_CONDITIONS: Table<&str> = &[
    (8, "V L S"), (2, "V in (-1, 1)"), (1, "V in [0, 1]"), (1, "V in [S, inf)"),
    (1, "V not in (-2, 0]"), (2, "abs(V) L 1"), (2, "V*W L S"), (1, "V + W L S"),
    (1, "V^2 + W^2 L 1"), (1, "-pi/2 <= V <= pi/2"), (1, "V = C"), (1, "V != C"), (1, "V*W = 1"),
];
/// Conditions that tie the integer of a law to its argument `V`.
#[rustfmt::skip]
pub const STRIPS: Table<&str> = &[
    (2, "(2*n - 1)*pi < im(V) <= (2*n + 1)*pi"), (1, "abs(im(V) - 2*pi*n) <= pi"),
    (2, "(n - 1/2)*pi < re(V) < (n + 1/2)*pi"), (1, "abs(re(V) - n*pi) <= pi/2"),
    (1, "n*pi <= re(V) <= (n + 1)*pi"), (2, "n <= re(V) < n + 1"), (1, "re(V) - 1 <= n <= re(V)"),
    (1, "abs(2*re(V) - n) < 1"), (1, "re(V) = n"), (2, "n > 0"),
];
#[rustfmt::skip]
pub const LOGIC: Table<&str> = &[
    (12, "H"), (4, "H and H"), (2, "H or H"), (1, "not (H)"), (1, "(H or H) and not (H)"),
];
/// Words that slip into one another.
pub const SLIPS: &[&[&str]] = &[
    &["+", "-"],
    &["1", "2", "3"],
    &["pi", "i"],
    &["sqrt", "cbrt"],
    &["sin", "cos", "tan", "sinh", "cosh"],
    &["asin", "acos", "asinh", "acosh"],
    &["atan", "acot", "atanh", "acoth"],
    &["asec", "acsc", "asech", "acsch"],
    &["re", "im", "abs", "conj"],
    &["sign", "csgn"],
    &["floor", "ceil", "trunc"],
    &["max", "min"],
    &["mod", "fmod"],
    &["<", "<=", ">", ">="],
];

#[rustfmt::skip]
pub const RARE_REALS: Table<&str> = &[
    (8, "G(pi/N)"), (2, "G(2*pi/N)"), (3, "cbrt(-K)"), (1, "root(-K, M)"), (2, "sqrt(K)"),
    (1, "1 - sqrt(K)"), (1, "sqrt(-K)*sqrt(-K)"), (2, "e"), (2, "log(K)"), (1, "pi"), (1, "atan(K)"),
    (2, "K/10^4"), (2, "1.00003"), (1, "3.141592653589793"), (1, "10007/9973"), (1, "9001 + K"),
    (1, "rootof(t^M - t - K, t, 1)"), (1, "rootof((s + K)^2, s, 1)"),
];
/// Constants whose value depends on the kind of `values`.
#[rustfmt::skip]
pub const ODD_ROOTS: Table<&str> = &[(3, "cbrt(-K)"), (1, "cbrt(-1/K)"), (3, "root(-K, M)")];
#[rustfmt::skip]
pub const LINEAR_ARGUMENTS: Table<&str> = &[(3, "V + 1"), (2, "V - 2"), (2, "3*V"), (1, "1/2 - V"), (1, "V")];
#[rustfmt::skip]
pub const RARE_ARGUMENTS: Table<&str> = &[
    (6, "E*V"), (3, "V - E"), (2, "E - V"), (2, "V - Z"), (1, "V/Z"), (2, "X"), (1, "X*Y"),
    (2, "V*sqrt(W)"), (3, "Q"), (3, "F(E*X)"), (1, "log(V)"), (5, "R"), (1, "V*J^0"),
];
#[rustfmt::skip]
pub const RADICALS: Table<&str> = &[(5, "sqrt(U)"), (1, "cbrt(U)"), (1, "root(U, 4)")];
/// Real on some open set, though their parts need not be.
#[rustfmt::skip]
pub const RADICANDS: Table<&str> = &[
    (4, "E*X"), (1, "E*X + S"), (1, "X/E"), (1, "X*sqrt(Y)"), (1, "Y*sqrt(X*Y)"), (1, "X*sqrt(S/X)"),
    (1, "sqrt(X)*sqrt(Y)"), (1, "sqrt(X)/sqrt(Y - S)"),
];
#[rustfmt::skip]
pub const INDEXED_ROOTS: Table<&str> = &[(1, "rootof(P, r, I)")];
#[rustfmt::skip]
pub const POLYNOMIALS: Table<&str> = &[
    (3, "r^2 - X"), (2, "r^M - X"), (2, "r^3 - K*r - X"), (1, "r^2 + X*r + Y"), (1, "X*r^2 + r - S"),
    (1, "(r - X)^2"), (1, "(r - S)^2*(r - X)"), (1, "(r - X)*(r^2 - Y)"), (1, "r^2 - X*(r + J)^0"),
];
#[rustfmt::skip]
pub const REAL_PARTS: Table<&str> = &[(3, "re(V)"), (2, "im(V)")];
#[rustfmt::skip]
pub const PARTIAL: Table<&str> = &[
    (3, "log(V)"), (2, "log(V - S)"), (2, "1/(V - C)"), (1, "1/(V - Z)"), (1, "atanh(V)"),
    (1, "sqrt(V)"), (1, "arg(V)"),
];
#[rustfmt::skip]
pub const FUNCTIONS: Table<&str> = &[
    (4, "exp"), (2, "sin"), (1, "cos"), (1, "sinh"), (1, "tanh"), (2, "log"), (2, "atan"),
    (1, "asin"), (2, "sqrt"), (1, "abs"), (1, "floor"),
];
#[rustfmt::skip]
pub const FAR: Table<&str> = &[(2, "20"), (3, "50"), (1, "99"), (1, "-30"), (2, "-60"), (1, "1000")];
/// Conditions that are met only far out or on a thin set, or that have rare parts.
#[rustfmt::skip]
pub const RARE_CONDITIONS: Table<&str> = &[
    (6, "X L Z"), (1, "abs(V) > Z"), (1, "abs(V - Z) < 1"), (1, "X*Y L Z"),
    (5, "u = 0"), (1, "u = X"), (4, "W < 0"), (1, "W > S"), (1, "X = Y"), (1, "X = Z"), (1, "V = E"),
    (1, "V^2 = C"), (1, "X^2 + Y^2 = 1"), (3, "V != E"), (2, "abs(V) < K and V != E"), (2, "X L E"),
    (3, "Q > K + 5"), (1, "Q L K"), (3, "A L Z"), (1, "A L S"), (1, "Y L R"), (1, "R L K + 5"),
];
#[rustfmt::skip]
pub const RARE_LOGIC: Table<&str> = &[(12, "H"), (4, "H and H"), (1, "H or H")];
/// Claims that are false nearly everywhere, so that only a condition that is never met saves them.
#[rustfmt::skip]
pub const FALSEHOODS: Table<&str> = &[
    (5, "V = 0"), (3, "A = 0"), (2, "sign(A) = 0"), (1, "abs(F(A)) = 0"), (1, "sign(F(A)) = 0"),
    (2, "csgn(A) = 1"), (1, "csgn(A) = -1"), (1, "abs(A) = A"),
    (2, "csgn(A*sqrt(B)) = 1"), (1, "csgn(A/sqrt(B)) = -1"), (1, "sign(re(A*sqrt(B))) = 1"),
];
/// Factors that are 1 on one side of a far line, and spoil a law on the other.
#[rustfmt::skip]
pub const FAR_FACTORS: Table<&str> = &[(3, "sign(X - Z)"), (1, "sign(Z - X)"), (1, "sign(abs(V) - 40)")];
/// Expressions whose cuts are asked for, beside the sides of laws.
#[rustfmt::skip]
pub const EXPRESSIONS: Table<&str> = &[
    (4, "sqrt(A)"), (3, "log(A)"), (1, "cbrt(A)"), (1, "asin(A)"), (1, "acosh(A)"), (1, "atan(A)"),
    (1, "acot(A)"), (1, "acoth(A)"), (1, "asech(A)"), (2, "sign(A)"), (1, "csgn(A)"), (1, "arg(A)"),
    (1, "floor(A)"), (2, "F(-abs(A*B))"), (1, "F(-A*conj(A))"), (1, "F(re(A*B))"), (1, "A*sign(B)"),
    (1, "A*log(B)"), (3, "R"), (1, "F(R)"), (1, "Q"),
];
