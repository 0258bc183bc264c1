use crate::model::Document;

#[track_caller]
fn check(text: &str, expected: &str) {
    assert_eq!(Document::format(text), expected);
    assert_eq!(Document::format(expected), expected);
}

#[test]
fn spacing_is_uniform() {
    check(
        "refute  a :sqrt( z ^ 2 )=- z*-1+2   pi",
        "refute a: sqrt(z^2) = -z*-1 + 2 pi\n",
    );
    check(
        "real x ,y\nlet f ( a,b )=2a/ b",
        "real x, y\nlet f(a, b) = 2a/b\n",
    );
    check(
        "a->b where not(a in(-inf,0 ])and-1<b<=1",
        "a -> b where not (a in (-inf, 0]) and -1 < b <= 1\n",
    );
    check("√ z ²≠1\nπ×z\u{a0}=ln(z)**2", "√ z ²≠1\nπ×z = ln(z)**2\n");
}

#[test]
fn lines_and_comments_stay() {
    check(
        "\n\n  # head  \n\n\n\n  a=b# one\n\t# two\n\twhere (a>0 and (\nb>0\n))\n\n# tail",
        "# head\n\na = b  # one\n    # two\n    where (a > 0 and (\n        b > 0\n    ))\n\n# tail\n",
    );
    check("a=b\r\n\r\nc=d", "a = b\r\n\r\nc = d\r\n");
    check("a=b\rc=d", "a = b\rc = d\r");
    check(" \n", "");
}

#[test]
fn statements_with_errors_are_untouched() {
    check(
        "a=b\nc=( d #x\n  +1# y\nxy=1\nf=g",
        "a = b\nc=( d #x\n  +1# y\nxy=1\nf = g\n",
    );
    check(
        "  a=b\n  c=(d\n  f=g\n   +1",
        "  a = b\n  c=(d\n  f = g\n      + 1\n",
    );
}

#[test]
fn derivations_and_textbook_spellings() {
    check(
        "| x-1 |*2<=sin  x+cos^2  30 °",
        "|x - 1|*2 <= sin x + cos^2 30°\n",
    );
    check("a=b\n <=c\n\t=d", "a = b\n    <= c\n    = d\n");
    check(
        "x^2=x<=>x=0 or x=1=>if(x<0,1,2)>1",
        "x^2 = x <=> x = 0 or x = 1 => if(x < 0, 1, 2) > 1\n",
    );
}
