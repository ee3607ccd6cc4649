"""The instructions that the stand-in knows, as C statements. An opcode must match a rule with all of its modifiers."""

import re
from collections.abc import Callable

from operands import C_TYPES, Operands, bytes_of, members_of
from syntax import Instruction, Kernel, Unknown

INTEGER = "[su](?:32|64)"
BITS = "b(?:32|64)"
NUMBER = f"{INTEGER}|f32"
ANY = f"{NUMBER}|{BITS}|b8|b16"

OPERATORS = {"add": "+", "sub": "-", "mul": "*", "div": "/", "rem": "%", "and": "&", "or": "|", "xor": "^"}

# With a NaN, C's comparisons are false but for !=, and all of PTX's are false but for those that end in u.
COMPARISONS = {
    "eq": "{0} == {1}",
    "ne": "{0} < {1} || {0} > {1}",
    "lt": "{0} < {1}",
    "le": "{0} <= {1}",
    "gt": "{0} > {1}",
    "ge": "{0} >= {1}",
    "neu": "{0} != {1}",
    "ltu": "!({0} >= {1})",
    "leu": "!({0} > {1})",
    "gtu": "!({0} <= {1})",
    "geu": "!({0} < {1})",
}


class Translator:
    """Each rule takes the instruction's operands, and then the groups of its pattern."""

    def __init__(self, kernel: Kernel) -> None:
        self.operands = Operands(kernel)
        self.barriers = 0
        self._rules: dict[str, Callable[..., str]] = {
            r"ret": self._return,
            r"bra(?:\.uni)?": self._branch,
            r"bar\.sync": self._barrier,
            rf"mov\.({ANY}|pred)": self._move,
            r"cvta\.(?:to\.)?global\.(u64)": self._move,
            r"cvta\.shared\.u64": self._shared_to_generic,
            rf"(add|sub)\.({INTEGER})": self._wrapping,
            rf"(mul)\.lo\.({INTEGER})": self._wrapping,
            r"mad\.lo\.[su]32": self._multiply_add,
            r"mul\.wide\.u32": self._wide_product,
            rf"(div|rem)\.({INTEGER})": self._divide,
            r"(add|sub|mul)\.(f32)": self._binary,
            r"(div)\.rn\.(f32)": self._binary,
            rf"(and|or|xor)\.({BITS}|pred)": self._binary,
            rf"not\.({BITS}|pred)": self._complement,
            r"neg\.(s32|s64|f32)": self._negate,
            rf"(shl)\.({BITS})": self._shift,
            rf"(shr)\.({INTEGER})": self._shift,
            rf"(min|max)\.({NUMBER})": self._extreme,
            r"(abs)\.f32": self._float_function,
            r"(sqrt)\.rn\.f32": self._float_function,
            rf"setp\.({'|'.join(COMPARISONS)})\.({NUMBER})": self._compare,
            rf"selp\.({ANY})": self._select,
            rf"cvt\.({INTEGER})\.({INTEGER})": self._convert,
            rf"cvt\.rn\.(f32)\.({INTEGER})": self._convert,
            r"cvt\.rzi\.(s32|s64)\.f32": self._truncate,
            rf"ld(?:\.(param|global|shared))?(?:\.v[24])?\.({ANY})": self._load,
            rf"st(?:\.(global|shared))?(?:\.v[24])?\.({ANY})": self._store,
            rf"red\.add(?:\.(global|shared))?\.({INTEGER})": self._add_atomically,
        }

    def translate(self, instruction: Instruction) -> str:
        for pattern, rule in self._rules.items():
            if match := re.fullmatch(pattern, instruction.opcode):
                return self._guarded(instruction, rule(instruction.operands, *match.groups()))
        raise Unknown(instruction.text)

    def _guarded(self, instruction: Instruction, statement: str) -> str:
        if instruction.guard is None:
            return f"{{ {statement} }}"
        negation = "!" if instruction.is_guard_negated else ""
        return f"if ({negation}{self.operands.read(instruction.guard, 'pred')}) {{ {statement} }}"

    def _compute(self, operands: list[str], formula: str, ptx_type: str, result_type: str | None = None) -> str:
        """Sets the first operand to a formula of the others, which it calls {0}, {1} and so on."""
        inputs = [self.operands.read(operand, ptx_type) for operand in operands[1:]]
        return self.operands.write(operands[0], formula.format(*inputs), result_type or ptx_type)

    def _return(self, _: list[str]) -> str:
        return "return instructions;"

    def _branch(self, operands: list[str]) -> str:
        return f"goto {operands[0]};"

    def _barrier(self, operands: list[str]) -> str:
        if operands != ["0"]:
            raise Unknown("a barrier for part of a group")
        self.barriers += 1
        return f"group->wait_at({self.barriers});"

    def _move(self, operands: list[str], ptx_type: str) -> str:
        return self._compute(operands, "{0}", ptx_type)

    def _shared_to_generic(self, operands: list[str]) -> str:
        return self._compute(operands, "(uint64_t)group->shared + {0}", "u64")

    def _binary(self, operands: list[str], name: str, ptx_type: str) -> str:
        return self._compute(operands, f"{{0}} {OPERATORS[name]} {{1}}", ptx_type)

    def _wrapping(self, operands: list[str], name: str, ptx_type: str) -> str:
        """C defines overflow only for unsigned numbers, whose bits come out the same."""
        return self._binary(operands, name, "u" + ptx_type[1:])

    def _multiply_add(self, operands: list[str]) -> str:
        return self._compute(operands, "{0} * {1} + {2}", "u32")

    def _wide_product(self, operands: list[str]) -> str:
        return self._compute(operands, "(uint64_t){0} * {1}", "u32", result_type="u64")

    def _divide(self, operands: list[str], name: str, ptx_type: str) -> str:
        check = f"check_divisor(group, {self.operands.read(operands[2], ptx_type)});"
        return f"{check} {self._binary(operands, name, ptx_type)}"

    def _complement(self, operands: list[str], ptx_type: str) -> str:
        return self._compute(operands, "!{0}" if ptx_type == "pred" else "~{0}", ptx_type)

    def _negate(self, operands: list[str], ptx_type: str) -> str:
        return self._compute(operands, "-{0}", ptx_type.replace("s", "u"))

    def _shift(self, operands: list[str], name: str, ptx_type: str) -> str:
        operator = "<<" if name == "shl" else ">>"
        shift = f"checked_shift(group, {self.operands.read(operands[2], 'u32')}, {ptx_type[1:]})"
        return self._compute(operands[:2], f"{{0}} {operator} {shift}", ptx_type)

    def _extreme(self, operands: list[str], name: str, ptx_type: str) -> str:
        """Of a number and a NaN, both take the number."""
        comparison = "<" if name == "min" else ">"
        return self._compute(operands, f"{{0}} {comparison} {{1}} || {{1}} != {{1}} ? {{0}} : {{1}}", ptx_type)

    def _float_function(self, operands: list[str], name: str) -> str:
        return self._compute(operands, "fabsf({0})" if name == "abs" else "sqrtf({0})", "f32")

    def _compare(self, operands: list[str], comparison: str, ptx_type: str) -> str:
        return self._compute(operands, COMPARISONS[comparison], ptx_type, result_type="pred")

    def _select(self, operands: list[str], ptx_type: str) -> str:
        condition = self.operands.read(operands[3], "pred")
        return self._compute(operands[:3], f"{condition} ? {{0}} : {{1}}", ptx_type)

    def _convert(self, operands: list[str], result_type: str, ptx_type: str) -> str:
        return self._compute(operands, f"({C_TYPES[result_type]}){{0}}", ptx_type, result_type)

    def _truncate(self, operands: list[str], result_type: str) -> str:
        return self._compute(operands, f"truncate_to_{result_type}({{0}})", "f32", result_type)

    def _declare_pointer(self, address: str, space: str | None, ptx_type: str, count: int) -> str:
        pointer = self.operands.pointer(address, space, count * bytes_of(ptx_type))
        return f"{C_TYPES[ptx_type]} *at = (void *){pointer};"

    def _load(self, operands: list[str], space: str | None, ptx_type: str) -> str:
        registers = members_of(operands[0])
        loads = [self.operands.write(register, f"at[{i}]", ptx_type) for i, register in enumerate(registers)]
        return " ".join([self._declare_pointer(operands[1], space, ptx_type, len(registers)), *loads])

    def _store(self, operands: list[str], space: str | None, ptx_type: str) -> str:
        values = members_of(operands[1])
        stores = [f"at[{i}] = {self.operands.read(value, ptx_type)};" for i, value in enumerate(values)]
        return " ".join([self._declare_pointer(operands[0], space, ptx_type, len(values)), *stores])

    def _add_atomically(self, operands: list[str], space: str | None, ptx_type: str) -> str:
        """Only one thread runs at a time, so a plain addition is atomic."""
        unsigned = "u" + ptx_type[1:]
        pointer = self._declare_pointer(operands[0], space, unsigned, count=1)
        return f"{pointer} *at += {self.operands.read(operands[1], unsigned)};"
