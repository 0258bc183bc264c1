//! Makes a claim from a seed: a known law with random arguments and a random condition.

use fastrand::Rng;

use super::claim::Claim;
use super::formula::tokens;
use super::shapes::{
    ARGUMENTS, COMPLEX_CONDITIONS, CONSTANTS, EXPRESSIONS, FALSEHOODS, FAR, FAR_FACTORS, FUNCTIONS,
    INDEXED_ROOTS, LINEAR_ARGUMENTS, LOGIC, ODD_ROOTS, PARTIAL, POLYNOMIALS, RADICALS, RADICANDS,
    RARE_ARGUMENTS, RARE_CONDITIONS, RARE_LOGIC, RARE_REALS, REAL_CONDITIONS, REAL_PARTS, SLIPS,
    STRIPS, Table, VARIABLES,
};

/// The share of claims, in percent, that are made of rare pieces.
const RARE: u8 = 36;
/// And of those that are derivatives, inequalities, derivations or in pieces.
const STATEMENTS: u8 = 35;

pub fn laws() -> Vec<&'static str> {
    listed(include_str!("laws.txt"))
}

pub fn rare_laws() -> Vec<&'static str> {
    listed(include_str!("rare_laws.txt"))
}

fn listed(text: &str) -> Vec<&str> {
    let lines = text.lines();
    lines
        .filter(|x| !x.is_empty() && !x.starts_with('#'))
        .collect()
}

/// Replaces each capital letter, with brackets where the replacement needs them.
pub fn fill(shape: &str, mut replacement: impl FnMut(char) -> String) -> String {
    let mut text = String::new();
    for (at, letter) in shape.char_indices() {
        if !letter.is_ascii_uppercase() {
            text.push(letter);
            continue;
        }
        let new = replacement(letter);
        let is_enclosed = shape[..at].ends_with('(') && shape[at + 1..].starts_with([')', ',']);
        let is_bare = is_enclosed || shape.len() == 1 || letter == 'H' || tokens(&new).len() == 1;
        text += &if is_bare { new } else { format!("({new})") };
    }
    text
}

struct Generator {
    random: Rng,
    real_values: bool,
    /// Whether rare pieces may be used.
    is_rare: bool,
}

pub fn claim(seed: u64) -> Claim {
    let mut generator = Generator::new(seed);
    let text = generator.text();
    Claim::new(seed, &generator.renamed(&text), generator.real_values)
}

/// An expression for `identic cuts`, as the left side of a claim.
pub fn expression(seed: u64) -> Claim {
    let mut generator = Generator::new(seed);
    let variables = generator.weighted(&[
        (10, ["z", "z"]),
        (4, ["x", "x"]),
        (4, ["x", "y"]),
        (2, ["z", "w"]),
    ]);
    let text = if generator.percent(50) {
        generator.shape(EXPRESSIONS, variables)
    } else {
        let mut laws = laws();
        laws.retain(|law| !law.contains(['N', 'P']));
        let (left, right) = generator.any(&laws).split_once(" = ").unwrap();
        let difference = format!("{left} - ({right})");
        let shape = generator.any(&[left, right, &difference]);
        generator.instance(shape, variables).0
    };
    Claim::new(seed, &format!("{} = 0", generator.renamed(&text)), false)
}

pub fn is_rare(seed: u64) -> bool {
    Generator::new(seed).is_rare
}

fn is_complex(variable: &str) -> bool {
    ["z", "w"].contains(&variable)
}

/// The arguments of the roots and logarithms, which are on their cuts where they are negative.
fn branched_arguments(text: &str) -> Vec<&str> {
    let calls = ["sqrt(", "cbrt(", "log("].map(|call| text.match_indices(call));
    let argument = |(at, call): (usize, &str)| {
        let (rest, mut depth) = (&text[at + call.len()..], 1);
        let end = rest.find(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth == 0 || depth == 1 && c == ','
        });
        &rest[..end.unwrap()]
    };
    calls.into_iter().flatten().map(argument).collect()
}

impl Generator {
    fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        Self {
            is_rare: random.u8(..100) < RARE,
            real_values: false,
            random,
        }
    }

    fn rarely(&mut self, chance: u8) -> bool {
        self.is_rare && self.percent(chance)
    }

    fn percent(&mut self, chance: u8) -> bool {
        self.random.u8(..100) < chance
    }

    fn any<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn weighted<T: Copy>(&mut self, table: Table<T>) -> T {
        let tickets = table
            .iter()
            .flat_map(|&(weight, x)| (0..weight).map(move |_| x));
        self.any(&tickets.collect::<Vec<_>>())
    }

    /// Under `values real`, `i` is undefined, which would leave most claims vacuous.
    fn shape(&mut self, table: Table<&'static str>, variables: [&str; 2]) -> String {
        let shape = loop {
            let shape = self.weighted(table);
            if !(self.real_values && tokens(shape).contains(&"i")) {
                break shape;
            }
        };
        fill(shape, |letter| match letter {
            'V' => variables[0].into(),
            'W' => variables[1].into(),
            'C' | 'D' if self.rarely(25) => self.rare_real(),
            'C' | 'D' => self.shape(CONSTANTS, variables),
            'S' => self
                .any(&["0", "0", "0", "0", "1", "1", "-1", "1/2", "2"])
                .into(),
            'T' => self
                .any(&["0", "pi/2", "-pi/2", "pi/4", "2*pi/3", "pi"])
                .into(),
            'L' => self.any(&["<", "<=", ">", ">", ">="]).into(),
            'A' => self.argument(variables),
            'B' => self.argument([variables[1], variables[0]]),
            'X' => self.real_part(variables[0]),
            'Y' => self.real_part(variables[1]),
            'E' => self.rare_real(),
            'Z' => self.weighted(FAR).into(),
            'J' => self.shape(PARTIAL, variables),
            'F' => self.weighted(FUNCTIONS).into(),
            'G' => self.any(&["sin", "sin", "sin", "cos", "tan"]).into(),
            'I' => self.any(&["1", "1", "1", "2"]).into(),
            'K' => self.any(&["2", "2", "3", "3", "5", "6"]).into(),
            'M' => self.any(&["3", "3", "5", "7"]).into(),
            'N' => self.any(&["3", "5", "5", "5", "7", "8", "10"]).into(),
            'P' => self.shape(POLYNOMIALS, variables),
            'Q' => self.shape(RADICALS, variables),
            'R' => self.shape(INDEXED_ROOTS, variables),
            'U' => self.shape(RADICANDS, variables),
            _ => self.comparison(variables),
        })
    }

    fn rare_real(&mut self) -> String {
        let is_root = self.real_values && self.percent(40);
        self.shape(if is_root { ODD_ROOTS } else { RARE_REALS }, [""; 2])
    }

    fn real_part(&mut self, variable: &str) -> String {
        if is_complex(variable) {
            return self.shape(REAL_PARTS, [variable; 2]);
        }
        variable.into()
    }

    fn comparison(&mut self, mut variables: [&str; 2]) -> String {
        self.random.shuffle(&mut variables);
        if self.rarely(75) {
            return self.shape(RARE_CONDITIONS, variables);
        }
        if is_complex(variables[0]) && self.percent(80) {
            return self.shape(COMPLEX_CONDITIONS, variables);
        }
        self.shape(REAL_CONDITIONS, variables)
    }

    /// People keep arguments plain when there are many dimensions.
    fn argument(&mut self, variables: [&str; 2]) -> String {
        if self.rarely(25) {
            return self.shape(RARE_ARGUMENTS, variables);
        }
        if variables[0] != variables[1] && self.percent(40) {
            return variables[0].into();
        }
        self.shape(ARGUMENTS, variables)
    }

    fn mistype(&mut self, law: &str) -> String {
        let mut slips = Vec::new();
        let mut end = 0;
        for word in tokens(law) {
            let start = end + law[end..].find(word).unwrap();
            end = start + word.len();
            let is_sign = word == "-" && !law[end..].starts_with(' ');
            let group = SLIPS.iter().filter(|group| group.contains(&word));
            for other in group.flat_map(|group| *group).filter(|x| **x != word) {
                let other = if is_sign { "" } else { other };
                slips.push(format!("{}{other}{}", &law[..start], &law[end..]));
            }
        }
        slips.push(format!(
            "{law} + {}",
            self.any(&["1", "pi", "2*pi*i", "1/10^9"])
        ));
        slips.swap_remove(self.random.usize(..slips.len()))
    }

    /// Reports name their own unknowns `t`, which must not be confused with the claim's names.
    fn renamed(&mut self, text: &str) -> String {
        let names = match () {
            () if self.rarely(50) => self.any(&[["t", "x", "s"], ["x", "t", "s"], ["s", "t", "r"]]),
            () => ["x", "y", self.any(&["s", "t"])],
        };
        let pieces = text.split_inclusive(|c: char| !c.is_alphabetic());
        let rename = |piece: &str| {
            let word = piece.trim_end_matches(|c: char| !c.is_alphabetic());
            let new = ["x", "y", "r"].iter().position(|old| *old == word);
            format!("{}{}", new.map_or(word, |k| names[k]), &piece[word.len()..])
        };
        pieces.map(rename).collect()
    }

    /// Fills a law, in which a letter means the same each time. Also gives its first argument.
    fn instance(&mut self, law: &str, variables: [&str; 2]) -> (String, String) {
        let is_real = !variables.into_iter().any(is_complex);
        let [a, b] = [variables, [variables[1], variables[0]]].map(|variables| {
            if law.contains('X') && is_complex(variables[0]) {
                return self.real_part(variables[0]);
            }
            // A high multiple of anything more would only run out of time.
            if law.contains('M') {
                return self.shape(LINEAR_ARGUMENTS, variables);
            }
            self.argument(variables)
        });
        let exponent = self.any(&["y", "n", if is_real { "y" } else { "w" }]);
        let second_exponent = self.any(&["2", "1/2", "-1", "m", exponent]);
        let fraction = self.any(&["1/2", "3/2", "-1/2", "1/3", "2/3", "1/4"]);
        let small = self.any(&["2", "2", "3", "3", "4", "5"]);
        let multiple = self.any(&["5", "7", "7", "7", "9"]);
        let large = self.any(&["8209", "10000", "65537"]);
        let function = self.weighted(FUNCTIONS);
        let (e, g) = (self.rare_real(), self.rare_real());
        let partial = self.shape(PARTIAL, variables);
        let text = fill(law, |letter| {
            String::from(match letter {
                'A' | 'X' => &a,
                'B' | 'Y' => &b,
                'V' => variables[0],
                'P' => exponent,
                'Q' => second_exponent,
                'R' => fraction,
                'K' => small,
                'M' => multiple,
                'O' => large,
                'F' => function,
                'E' => &e,
                'G' => &g,
                'J' => &partial,
                _ => "n",
            })
        });
        (text, a)
    }

    fn falsehood(&mut self) -> String {
        let variables = self.weighted(&[
            (4, ["x", "x"]),
            (2, ["x", "y"]),
            (4, ["z", "z"]),
            (4, ["z", "w"]),
        ]);
        self.real_values = !is_complex(variables[0]) && self.percent(30);
        let [equation, condition] = [FALSEHOODS, RARE_LOGIC].map(|x| self.shape(x, variables));
        self.on_a_cut(&equation)
            .unwrap_or_else(|| format!("{equation} where {condition}"))
    }

    /// Sometimes confines the equation to a cut, where a root is imaginary.
    fn on_a_cut(&mut self, equation: &str) -> Option<String> {
        let arguments = branched_arguments(equation);
        (!arguments.is_empty() && !self.real_values && self.rarely(30))
            .then(|| format!("{equation} where {} < 0", self.any(&arguments)))
    }

    fn statement(&mut self) -> String {
        let law = self.any(&listed(include_str!("statements.txt")));
        let variables = match () {
            () if law.contains('N') => ["n", "n"],
            () if law.contains('X') || self.percent(40) => {
                self.any(&[["x", "x"], ["x", "x"], ["x", "y"]])
            }
            () => self.any(&[["z", "z"], ["z", "z"], ["z", "w"]]),
        };
        self.real_values =
            !is_complex(variables[0]) && !tokens(law).contains(&"i") && self.percent(60);
        let is_spelt = !law.contains("=>") && !law.contains("->");
        let law = if is_spelt && self.percent(30) {
            self.mistype(law)
        } else {
            law.into()
        };
        let statement = self.instance(&law, variables).0;
        // These have no complex derivative.
        let is_real = |word: &&str| ["re", "im", "abs", "conj", "arg", "floor"].contains(word);
        let has_no_slope = statement.contains("rootof")
            || is_complex(variables[0]) && tokens(&statement).iter().any(is_real);
        if law.contains('V') && has_no_slope {
            return self.statement();
        }
        match self.percent(50) && tokens(&statement).contains(&variables[0]) {
            true => format!("{statement} where {}", self.shape(LOGIC, [variables[0]; 2])),
            false => statement,
        }
    }

    fn text(&mut self) -> String {
        if self.percent(STATEMENTS) {
            return self.statement();
        }
        if self.rarely(20) {
            return self.falsehood();
        }
        let is_rare_law = self.rarely(50);
        let law = self.any(&if is_rare_law { rare_laws() } else { laws() });
        let (law, range) = law.split_at(law.find(" where ").unwrap_or(law.len()));
        let mut law = law.to_string();
        let has_two = law.contains(['B', 'Y']);
        let variables = match self.weighted(VARIABLES) {
            _ if law.contains('X') && self.rarely(20) => ["z", "z"],
            _ if law.contains('X') => self.any(&[["x", "y"], ["x", "y"], ["x", "x"]]),
            _ if has_two && is_rare_law && self.percent(50) => ["z", "w"],
            ["z", "z"] if has_two && self.percent(40) => ["z", "w"],
            ["z", "w"] if !has_two && self.percent(50) => ["z", "z"],
            variables => variables,
        };
        let is_real = !variables.into_iter().any(is_complex);
        self.real_values =
            is_real && self.percent(if tokens(&law).contains(&"i") { 3 } else { 45 });
        if self.percent(20) {
            law = self.mistype(&law);
        }
        let (mut left, mut right) = law.split_once(" = ").unwrap();
        if self.percent(25) {
            (left, right) = (right, left);
        }
        let relation = if self.percent(if is_rare_law { 35 } else { 20 }) {
            "->"
        } else {
            "="
        };
        if !range.is_empty() {
            return self
                .instance(&format!("{left} {relation} {right}{range}"), variables)
                .0;
        }
        // A prover that misses a relation between constants may overlook the side that still holds.
        let is_spoilt = self.rarely(if law.contains(['E', 'O']) { 40 } else { 12 });
        let right = if is_spoilt {
            &format!("({right})")
        } else {
            right
        };
        let (mut equation, a) = self.instance(&format!("{left} {relation} {right}"), variables);
        if is_spoilt {
            equation = format!("{equation}*{}", self.shape(FAR_FACTORS, variables));
        }
        if law.contains('N') && self.percent(60) {
            let strip = fill(self.weighted(STRIPS), |_| a.clone());
            return format!("{equation} where {strip}");
        }
        if let Some(claim) = self.on_a_cut(&equation) {
            return claim;
        }
        if self.percent(if self.is_rare { 40 } else { 55 }) {
            return equation;
        }
        let words = tokens(&equation);
        let used = |own: usize| {
            variables[if words.contains(&variables[own]) {
                own
            } else {
                1 - own
            }]
        };
        let logic = if self.is_rare { RARE_LOGIC } else { LOGIC };
        format!("{equation} where {}", self.shape(logic, [used(0), used(1)]))
    }
}
