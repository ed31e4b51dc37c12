"""Read tokens with the precedence of mathematics. Where readers would disagree, as on 1/2x, ask.

sum      = product {("+" | "-") product}
product  = signed {("*" | "/" | "//" | "%") signed | power}
signed   = {"+" | "-"} power
power    = atom {raised} ["^" signed]
atom     = number | name | bracketed sum | function and its argument
"""

from collections.abc import Callable

from .arithmetic import BINARY, UNARY
from .scanner import Token
from .source import LOWER, RAISE, FormulaError
from .terms import ATOM, POWER, Term, call, combine, negative

MAX_NESTING = 40

_CLOSERS = {"(": ")", "[": "]", "{": "}", "⌊": "⌋", "⌈": "⌉", "|": "|", RAISE: LOWER}
_BRACKETS = ("(", "[", "{")
_AS_FUNCTION = {"⌊": "floor", "⌈": "ceil", "|": "abs"}
_SIMPLE = ("number", "constant", "variable")
_OPERANDS = (*_SIMPLE, "function", *_BRACKETS, *_AS_FUNCTION)


def parse(tokens: list[Token], text: str) -> Term:
    parser = _Parser(tokens, text)
    if parser.next.kind == "end":
        raise parser.error("The formula is empty. Try x^2 + 3 sin(y).")
    term = parser.sum()
    if parser.next.kind != "end":
        raise parser.stray()
    return term


class _Parser:
    def __init__(self, tokens: list[Token], text: str) -> None:
        self.tokens, self.text, self.at, self.depth = tokens, text, 0, 0
        #: The innermost open bracket, and the closing bar, if any, that could as well have opened one.
        self.inside = ""
        self.doubtful_bar: Token | None = None

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def take(self) -> Token:
        self.at += 1
        return self.tokens[self.at - 1]

    def error(self, reason: str, first: Token | None = None, last: Token | None = None) -> FormulaError:
        first = first or self.next
        return FormulaError(reason, self.text, first.start, (last or first).end)

    def either(self, first: Token, one: str, other: str) -> FormulaError:
        reason = f"This can be read in two ways. Write {one} or {other}."
        return self.error(reason, first, self.tokens[self.at - 1])

    def stray(self) -> FormulaError:
        if self.next.kind == ",":
            return self.error("A comma only separates a function's arguments. Write decimals as 1.5.")
        return self.error("This closes a bracket that was not opened.")

    def nested(self, read: Callable[[], Term]) -> Term:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise self.error(f"Brackets, powers and functions are nested beyond the limit of {MAX_NESTING}.")
        term = read()
        self.depth -= 1
        return term

    def factor_follows(self) -> bool:
        """Whether a factor stands next with no sign before it, as y does in 3y."""
        if self.next.kind == "number":
            raise self.error("A sign is missing before this number: ^ for a power, or * for a product.")
        return self.next.kind in _OPERANDS and not self.next.kind == self.inside == "|"

    def sum(self) -> Term:
        term = self.product()
        while self.next.kind in ("+", "-"):
            term = combine(term, self.take().kind.replace("-", "−"), self.product())
        return term

    def product(self) -> Term:
        first, term = self.next, self.signed()
        while True:
            if self.factor_follows():
                if self.next.kind == "|" and self.doubtful_bar:
                    raise self.error(
                        "These bars pair up in two ways. Use abs().", self.doubtful_bar, self.next
                    )
                term = combine(term, "·", self.power())
            elif self.next.kind == "*":
                self.take()
                term = combine(term, "·", self.signed())
            elif self.next.kind in ("/", "//", "%"):
                sign, under = self.take().kind, self.signed()
                if self.factor_follows():
                    a, b, c = term.written(POWER), under.written(POWER), self.power().written(POWER)
                    raise self.either(first, f"({a}{sign}{b})·{c}", f"{a}{sign}({b}·{c})")
                term = call("mod", term, under) if sign == "%" else combine(term, "/", under)
                term = call("floor", term) if sign == "//" else term
            else:
                return term

    def signed(self) -> Term:
        minus = False
        while self.next.kind in ("+", "-"):
            minus ^= self.take().kind == "-"
        term = self.power()
        return negative(term) if minus else term

    def power(self) -> Term:
        first, base = self.next, self.atom()
        while self.next.kind == RAISE:
            base = combine(base, "^", self.bracketed())
        if self.next.kind != "^":
            return base
        self.take()
        exponent = self.nested(self.signed)
        # x^2y is x²y to everyone, but e^2x is meant as e²ˣ as often as not.
        runs_on = (
            self.tokens[self.at - 1].kind in _SIMPLE and self.next.tight and self.next.kind != "function"
        )
        if runs_on and self.factor_follows() and (exponent.varies or not base.varies):
            a, b, c = base.written(ATOM), exponent.text, self.nested(self.power).written(POWER)
            raise self.either(first, f"{a}^({b}·{c})", f"{a}^({b})·{c}")
        return combine(base, "^", exponent)

    def atom(self) -> Term:
        kind = self.next.kind
        if kind == "function":
            return self.function()
        if kind in _OPERANDS:
            term = self.take().term if kind in _SIMPLE else self.bracketed()
            assert term is not None
            return call(_AS_FUNCTION[kind], term) if kind in _AS_FUNCTION else term
        if kind == "end":
            raise self.error(
                "The formula ends too soon: something must follow this.", self.tokens[self.at - 1]
            )
        raise self.error("A number, a variable or an opening bracket is missing before this.")

    def bracketed(self) -> Term:
        return self.listed(several=False)[0]

    def listed(self, several: bool) -> list[Term]:
        opener, outside = self.take(), (self.inside, self.doubtful_bar)
        self.inside, self.doubtful_bar = opener.kind, None
        terms = [self.nested(self.sum)]
        while several and self.next.kind == ",":
            self.take()
            terms.append(self.nested(self.sum))
        if self.next.kind == ",":
            raise self.stray()
        if self.next.kind == "end":
            raise self.error("This bracket is never closed.", opener)
        if self.next.kind != _CLOSERS[opener.kind]:
            raise self.error(f"This does not match the bracket opened at character {opener.start + 1}.")
        closer = self.take()
        self.inside, self.doubtful_bar = outside
        if closer.kind == "|":
            self.doubtful_bar = closer if self.next.kind in _OPERANDS and self.next.kind != "|" else None
        return terms

    def function(self) -> Term:
        token = self.take()
        if token.name == "frac":
            return combine(self.braced(token), "/", self.braced(token))
        exponent = self.function_power(token)
        arguments = self.listed(several=True) if self.next.kind in _BRACKETS else [self.bare_argument(token)]
        arguments += [token.term] if token.term else []
        name, count = "ln" if token.name == "log" and len(arguments) == 1 else token.name, len(arguments)
        if name in UNARY and count > 1:
            reason = f"{name} takes one argument, not {count}. Write decimals as 1.5."
            raise self.error(reason, token, self.tokens[self.at - 1])
        if name in BINARY and not (count == 2 or (count > 2 and name in ("min", "max", "hypot"))):
            raise self.error(
                f"{name} takes two arguments, as in {name}(x, 2).", token, self.tokens[self.at - 1]
            )
        return combine(call(name, *arguments), "^", exponent) if exponent else call(name, *arguments)

    def braced(self, token: Token) -> Term:
        if self.next.kind != "{":
            raise self.error(r"A fraction is written \frac{a}{b}, or a/b.", token)
        return self.bracketed()

    def function_power(self, token: Token) -> Term | None:
        """The 2 of sin²x and sin^2(x)."""
        if self.next.kind not in ("^", RAISE):
            return None
        self.at += self.next.kind == "^"
        exponent = self.bracketed() if self.next.kind in (*_BRACKETS, RAISE) else None
        if exponent is None and self.next.kind == "number":
            exponent = self.take().term
        if exponent is None or len(exponent.steps) > 1 or exponent.varies:
            name = token.name
            inverse = f"a{name}(x) for the inverse, or " if f"a{name}" in UNARY else ""
            reason = f"Only a positive number can be a function's power. Write {inverse}{name}(x)^(−1)."
            raise self.error(reason, token, self.next)
        return exponent

    def bare_argument(self, token: Token) -> Term:
        """Without brackets a function takes a plain product, as in cos 2πx, up to the next function."""
        name = token.name
        if name[-1].isdigit() and self.next.tight:
            raise self.error(f"Put the argument in brackets, as in {name}(x).", token)
        if self.next.kind not in (*_OPERANDS, "-") or self.next.kind == self.inside == "|":
            raise self.error(f"{name} needs an argument, as in {name}(x).", token)
        term = self.nested(self.signed)
        while self.factor_follows() and self.next.kind in _SIMPLE and name not in ("sqrt", "cbrt", "root"):
            if term.varies and not self.next.tight:
                break
            term = combine(term, "·", self.nested(self.power))
        sign = self.next.kind if self.next.kind in ("*", "/") else ""
        goes_on = bool(sign) or self.factor_follows()
        if goes_on and self.tokens[self.at + bool(sign)].kind != "function":
            self.at += bool(sign)
            rest = sign.replace("*", "·") or "·"
            rest += self.nested(self.signed).written(POWER)
            raise self.either(token, f"{name}({term.text}){rest}", f"{name}({term.text}{rest})")
        return term
