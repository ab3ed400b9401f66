"""Compiles kernel.cu in the working folder with NVIDIA's NVRTC, and prints its PTX as C++ for the stand-ins' fibers.

Usage: ptx.py TARGET [--spoil]. STANDIN_NVRTC names the folder of the real libnvrtc. The result has the compiler's own
control flow, fused multiply-adds and mathematical functions, and counts as counts.cpp says. An instruction that is not
known here stops the translation.
"""
import ctypes
import os
import re
import sys
from pathlib import Path

SPECIAL = {"%tid.x": "threadIdx.x", "%ntid.x": "blockDim.x", "%ctaid.x": "blockIdx.x", "%nctaid.x": "gridDim.x"}
FLOPS = {"add": 1, "sub": 1, "mul": 1, "fma": 2, "div": 16, "sqrt": 16, "rsqrt": 16, "rcp": 16}
COMPARISONS = {"eq": "==", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">="}
ROUNDINGS = {"rni": "nearbyint", "rzi": "trunc", "rmi": "floor", "rpi": "ceil"}
# These wrap around, so integers are taken as unsigned.
WRAPPING = {
    "add": "{0} + {1}", "sub": "{0} - {1}", "mul": "{0} * {1}", "mad": "{0} * {1} + {2}", "neg": "-{0}",
    "and": "{0} & {1}", "or": "{0} | {1}", "xor": "{0} ^ {1}", "not": "~{0}",
}
FORMULAS = {
    "div": "{0} / {1}", "rem": "{0} % {1}", "abs": "std::abs({0})", "fma": "fma({0}, {1}, {2})", "sqrt": "sqrt({0})",
    "rcp": "1 / {0}", "copysign": "copysign({1}, {0})", "min": "std::min({0}, {1})", "max": "std::max({0}, {1})",
    "popc": "__builtin_popcountll({0})",
}
EXACTLY = {
    "rsqrt.approx.f64": "roughRsqrt({0})", "rcp.approx.ftz.f64": "upperWord(1 / upperWord({0}))", "not.pred": "!{0}",
    "min.f64": "fmin({0}, {1})", "max.f64": "fmax({0}, {1})", "testp.finite.f64": "std::isfinite({0})",
    "mul.hi.u32": "u64({0}) * {1} >> 32", "mul.hi.s32": "s64({0}) * {1} >> 32",
    "mul.hi.u64": "(unsigned __int128){0} * {1} >> 64", "mul.hi.s64": "__int128({0}) * {1} >> 64",
    "bfe.u32": "field({0}, {1}, {2})", "bfe.u64": "field({0}, {1}, {2})",
}


def compile_to_ptx(target):
    folder = Path(os.environ["STANDIN_NVRTC"])
    ctypes.CDLL(str(next(folder.glob("libnvrtc-builtins.so.*"))))
    nvrtc = ctypes.CDLL(str(folder / "libnvrtc.so.12"))
    program, size = ctypes.c_void_p(), ctypes.c_size_t()
    nvrtc.nvrtcCreateProgram(ctypes.byref(program), Path("kernel.cu").read_bytes(), b"kernel.cu", 0, None, None)
    options = [b"--gpu-architecture=" + target.encode(), b"--std=c++17", b"--include-path=."]
    failed = nvrtc.nvrtcCompileProgram(program, len(options), (ctypes.c_char_p * len(options))(*options))
    product = "nvrtcGetProgramLog" if failed else "nvrtcGetPTX"
    nvrtc[product + "Size"](program, ctypes.byref(size))
    text = ctypes.create_string_buffer(size.value)
    nvrtc[product](program, text)
    return sys.exit(text.value.decode()) if failed else text.value.decode()


def type_of(suffix):
    return suffix.replace("b", "u")


class Kernel:
    def __init__(self, name, parameters, tables):
        self.name, self.registers, self.parameter_bytes = name, set(), 0
        self.symbols = {**SPECIAL, "shared": "0", **{table: f"u64({table})" for table in tables}}
        for symbol, length in re.findall(r"(\w+_param_\d+)(?:\[(\d+)\])?", parameters):
            self.symbols[symbol] = f"u64(parameters + {self.parameter_bytes})"
            self.parameter_bytes += int(length or 8)

    def word(self, operand):
        if operand in self.symbols:
            return self.symbols[operand]
        if re.fullmatch(r"0[df][0-9A-F]+", operand):
            return f"0x{operand[2:]}ULL"
        if re.match(r"-?\d", operand):
            return operand.rstrip("U") + "ULL"
        register = "r_" + operand.lstrip("%")
        self.registers.add(register)
        return register

    def value(self, operand, suffix):
        return f"as<{type_of(suffix)}>({self.word(operand)})"

    def assign(self, operand, suffix, expression):
        return f"{self.word(operand)} = bits<{type_of(suffix)}>({expression});"

    def access(self, parts, place, operands):
        base, offset = re.fullmatch(r"\[([^+\]]+)\+?(-?\d*)\]", place).groups()
        kind, store = parts[-1].replace("f", "u").replace("b", "u"), parts[0] == "st"
        size, code = int(kind[1:]) // 8, ""
        for i, operand in enumerate(re.findall(r"[^{}, ]+", operands)):
            address = f"{self.word(base)} + {int(offset or 0) + i * size}"
            if "shared" in parts:
                address = f"u64(shared) + u32({address})"
            elif not {"param", "local", "const"} & set(parts):
                code += f"standin::touch(address + {i * size}, {size}, {int(store)}); "
            if i == 0:
                code = f"const u64 address = {address}; " + code
            cell = f"cell<{kind}>(address + {i * size})"
            code += f"{cell} = {self.word(operand)}; " if store else f"{self.word(operand)} = {cell}; "
        return code

    def move(self, target, source):
        if target.startswith("{"):
            low, high = re.findall(r"[^{}, ]+", target)
            whole = self.word(source)
            return f"{self.word(low)} = u32({whole}); {self.word(high)} = {whole} >> 32;"
        if source.startswith("{"):
            low, high = re.findall(r"[^{}, ]+", source)
            return f"{self.word(target)} = u32({self.word(low)}) | {self.word(high)} << 32;"
        return f"{self.word(target)} = {self.word(source)};"

    def compare(self, parts, operands):
        a, b = (self.value(operand, parts[-1]) for operand in operands[1:])
        unordered = f"std::isunordered({a}, {b})"
        if parts[1] in ("nan", "num"):
            test = unordered if parts[1] == "nan" else "!" + unordered
        else:
            test = f"{a} {COMPARISONS[parts[1][:2]]} {b}"
            if parts[-1][0] == "f":
                test += f" || {unordered}" if parts[1].endswith("u") else f" && !{unordered}"
        return self.assign(operands[0], "pred", test)

    def compute(self, opcode, operands):
        parts = opcode.split(".")
        kind, suffix = parts[0], parts[-1]
        result = "pred" if kind == "testp" else suffix
        if opcode in EXACTLY:
            formula = EXACTLY[opcode]
        elif opcode.startswith("mul.wide"):
            formula, result = suffix[0] + "64({0}) * {1}", "u64"
        elif kind in ("shl", "shr"):
            # PTX clamps the distance, where C++ leaves the result undefined.
            wide, sign = "__int128" if suffix[0] == "s" else "unsigned __int128", "<<" if kind == "shl" else ">>"
            formula = f"({wide}){{0}} {sign} std::min(64u, u32({self.word(operands[2])}))"
        elif kind in WRAPPING and not {"hi", "wide", "cc", "sat"} & set(parts):
            formula, suffix = WRAPPING[kind], re.sub("^s", "u", suffix)
        else:
            formula = FORMULAS[kind]
        code = self.assign(operands[0], result, formula.format(*(self.value(x, suffix) for x in operands[1:])))
        return code + (f" standin::flops += {FLOPS[kind]};" if suffix == "f64" and kind in FLOPS else "")

    def instruction(self, opcode, operands, number):
        parts = opcode.split(".")
        kind = parts[0]
        if kind == "ret":
            return "return;"
        if kind == "bra":
            return f"goto {operands[0].lstrip('$')};"
        if opcode == "bar.sync":
            return f"standin::barrier({number}, false);"
        if opcode == "bar.red.or.pred":
            return self.assign(operands[0], "pred", f"standin::barrier({number}, {self.word(operands[2])})")
        if opcode == "shfl.sync.bfly.b32":
            target, value, distance, _, mask = (self.word(x.split("|")[0]) for x in operands)
            return f"{target} = bits(standin::shuffleXor({number}, u32({mask}), as<f64>({value}), u32({distance})));"
        if kind in ("ld", "st"):
            return self.access(parts, *(operands if kind == "st" else reversed(operands)))
        if kind == "cvta" and "shared" in parts:
            return f"{self.word(operands[0])} = {self.word(operands[1])} {'-' if 'to' in parts else '+'} u64(shared);"
        if kind in ("mov", "cvta"):
            return self.move(*operands)
        if kind == "cvt":
            return self.assign(operands[0], parts[-2], f"{ROUNDINGS.get(parts[1], '')}({self.value(operands[1], parts[-1])})")
        if kind == "setp":
            return self.compare(parts, operands)
        if kind == "selp":
            return "{0} = {3} ? {1} : {2};".format(*map(self.word, operands))
        if kind == "bfi":
            target, part, whole, first, length = map(self.word, operands)
            mask = f"field(~0ULL, 0, {length}) << {first}"
            return f"{target} = ({whole} & ~({mask})) | ({part} << {first} & {mask});"
        return self.compute(opcode, operands)

    def translate(self, body, threads):
        lines, stack = [], ""
        for name, size in re.findall(r"\.local .*? (\w+)\[(\d+)\]", body.replace("\t", " ")):
            self.symbols[name] = f"u64({name})"
            stack += f"alignas(16) char {name}[{size}];\n"
        for number, statement in enumerate(re.sub(r"(\$\w+:)", r"\1;", body).split(";"), 1):
            statement = " ".join(statement.split()).lstrip("{} ")
            if statement.endswith(":"):
                lines.append(statement[1:] + ";")
            elif statement and not statement.startswith("."):
                negated, guard, opcode, rest = re.fullmatch(r"(?:@(!?)(\S+) )?(\S+) ?(.*)", statement).groups()
                code = self.instruction(opcode, re.findall(r"\{.*?\}|[^, ]+", rest), number)
                lines.append((f"if ({negated}{self.word(guard)}) " if guard else "") + "{ " + code + " }")
        registers = ", ".join(register + " = 0" for register in sorted(self.registers))
        print(f"static void run_{self.name}(const char* parameters) {{\n{stack}u64 {registers};", *lines, "}", sep="\n")
        entry = f"{{run_{self.name}, {self.parameter_bytes}, {threads}}}"
        print(f'extern "C" const standin::KernelEntry {self.name}_entry = {entry};')


def main(target, *flags):
    ptx = re.sub(r"//.*", "", compile_to_ptx(target))
    if "--spoil" in flags:
        ptx = ptx.replace("sqrt.rn.f64", "abs.f64")
    print('#include "../../ptx.h"')
    tables = dict(re.findall(r"\.(?:global|const) \.align \d+ \.b8 (\w+)\[\d+\] = (\{.*?\});", ptx))
    for name, content in tables.items():
        print(f"alignas(16) static const u8 {name}[{content.count(',') + 17}] = {content};")
    for name, parameters, threads, body in re.findall(r"\.entry (\w+)\((.*?)\)\s*\.maxntid (\d+).*?\{(.*?)\n\}", ptx, re.S):
        Kernel(name, parameters, tables).translate(body, threads)


main(*sys.argv[1:])
