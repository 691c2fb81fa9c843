"""Parses a user's formula into the postfix words that dbt_project/macros/formula.sql compiles."""

import ast
import re
from collections.abc import Callable

from finhealth_db.errors import FinhealthError
from finhealth_db.schema.items import BY_RUBRIC

_OPERATORS: dict[type, str] = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/"}
_FUNCTIONS = {"abs": 1, "positive": 1, "ln": 1, "log10": 1, "sqrt": 1, "min": 2, "max": 2}
_MOST_WORDS = 100
_HELP = "Use numbers, names, [rubrics], + - * /, brackets, and abs, positive, ln, log10, sqrt, min or max."


def to_postfix(formula: str, operand: Callable[[str], str]) -> str:
    """`operand` gives the words for a name."""

    def refuse(problem: str) -> FinhealthError:
        return FinhealthError(f"The formula {formula[:80]!r} {problem}. {_HELP}")

    rubrics: dict[str, str] = {}

    def as_name(found: re.Match[str]) -> str:
        if (code := found[1].replace(" ", "").upper()) not in BY_RUBRIC:
            raise refuse(f"has the rubric {code}, which has no item (see the table rubrics)")
        rubrics[name := f"_{len(rubrics)}"] = f"item_{BY_RUBRIC[code].name}"
        return name

    def words(node: ast.expr) -> str:
        match node:
            case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
                if number and not 1e-15 <= number <= 1e15:
                    raise refuse(f"has the number {number}, which is not between 1e-15 and 1e15")
                return repr(number)
            case ast.Name(id=name):
                return rubrics.get(name) or operand(name)
            case ast.UnaryOp(op=ast.USub(), operand=value):
                return f"0 {words(value)} -"
            case ast.UnaryOp(op=ast.UAdd(), operand=value):
                return words(value)
            case ast.BinOp(left=left, op=operator, right=right) if type(operator) in _OPERATORS:
                return f"{words(left)} {words(right)} {_OPERATORS[type(operator)]}"
            case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]) if _FUNCTIONS.get(name) == len(
                arguments
            ):
                return " ".join([*map(words, arguments), name])
        raise refuse(f"has {ast.unparse(node)!r}, which is not allowed")

    if len(formula) > 1000 or not re.fullmatch(r"[-+*/()\[\]\w., \t\n]+", formula, re.ASCII):
        raise refuse("is too long, or has a character that is not arithmetic")
    if bare := next(
        (code for code in re.findall(r"(?<![\[\w./])[0-9]+/[0-9]+[AB]?(?![\]\w.])", formula) if code in BY_RUBRIC), None
    ):
        raise refuse(f"has {bare}, which could be a rubric or a division. Write [{bare}] or {bare.replace('/', ' / ')}")
    try:
        postfix = words(ast.parse(re.sub(r"\[([^][]*)]", as_name, " ".join(formula.lower().split())), mode="eval").body)
    except (SyntaxError, RecursionError, MemoryError):
        raise refuse("is not arithmetic") from None
    if len(postfix.split()) > _MOST_WORDS:
        raise refuse(f"has more than {_MOST_WORDS} parts")
    return postfix
