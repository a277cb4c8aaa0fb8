"""Prints Rust code that compiles for as long as the public API of the three crates holds. Additions do not break it.

At a release:

    RUSTC_BOOTSTRAP=1 RUSTDOCFLAGS='-Z unstable-options --output-format json' \\
        cargo doc --no-deps --lib -p boxwood -p boxwood-isa -p boxwood-frontend
    python3 .ci/released/rust_api.py target/doc >tests/suite/released/api.rs
"""

import json
import sys
from pathlib import Path

CRATES = ["boxwood_isa", "boxwood_frontend", "boxwood"]
# Traits that stable Rust cannot name.
UNSTABLE = {"Freeze", "StructuralPartialEq", "UnsafeUnpin", "TrivialClone"}
PRELUDE = "AsRef Box Clone Copy Default Eq Fn FnMut FnOnce From Into IntoIterator Iterator Option Ord PartialEq"
PRELUDE = {*PRELUDE.split(), "PartialOrd", "Result", "Send", "Sized", "String", "Sync", "Unpin", "Vec"}
HEAD = """\
//! Every public item of the last release, with its signature, fields, variants and traits. If this does not compile,
//! a user's program does not either. `.ci/released/rust_api.py` writes it.

#![allow(unused, deprecated, irrefutable_let_patterns, non_snake_case, clippy::all)]
"""

# For each item's defining path, the first public path that names it.
public = {("dashu_ratio", "rbig", "RBig"): "boxwood_frontend::Number"}


def tagged(value):
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


def angled(parts):
    return f"<{', '.join(parts)}>" if parts else ""


class Crate:
    def __init__(self, file):
        document = json.loads(file.read_text())
        self.index, self.paths = document["index"], document["paths"]
        self.own = "Self"
        self.exports = list(self.walk(self.item(document["root"]), file.stem))
        for path, key in self.exports:
            public.setdefault(self.origin(key), path)

    def item(self, key):
        return self.index[str(key)]

    def origin(self, key):
        return tuple(self.paths[str(key)]["path"])

    def walk(self, module, prefix):
        for key in module["inner"]["module"]["items"]:
            kind, inner = tagged(self.item(key)["inner"])
            name, key = (inner["name"], inner["id"]) if kind == "use" else (self.item(key)["name"], key)
            if "module" in self.index.get(str(key), {"inner": {}})["inner"] and self.item(key)["crate_id"] == 0:
                yield from self.walk(self.item(key), f"{prefix}::{name}")
            elif str(key) in self.paths:
                yield f"{prefix}::{name}", key

    def name(self, key):
        origin = self.origin(key)
        if origin[0] not in ("std", "core", "alloc"):
            return public[origin]
        is_short = origin[-1] in PRELUDE and origin[1] not in ("io", "fmt")
        return origin[-1] if is_short else f"std::{origin[1]}::{origin[-1]}"

    def path(self, path):
        kind, inner = tagged(path["args"] or "none")
        if kind == "parenthesized":
            return f"{self.name(path['id'])}({', '.join(map(self.type, inner['inputs']))}){self.output(inner)}"
        arguments = [self.argument(each) for each in inner["args"]] if inner else []
        for each in inner["constraints"] if inner else []:
            arguments.append(f"{each['name']} = {self.type(each['binding']['equality']['type'])}")
        return self.name(path["id"]) + angled(arguments)

    def argument(self, argument):
        kind, inner = tagged(argument)
        return inner if kind == "lifetime" else inner["expr"] if kind == "const" else self.type(inner)

    def output(self, signature):
        return f" -> {self.type(signature['output'])}" if signature["output"] else ""

    def bounds(self, bounds):
        def show(kind, inner):
            if kind != "trait_bound":
                return inner if kind == "outlives" else f"use<{', '.join(tagged(each)[1] for each in inner)}>"
            return "?" * (inner["modifier"] == "maybe") + self.path(inner["trait"])

        return " + ".join(show(*tagged(bound)) for bound in bounds)

    def type(self, value):
        match tagged(value):
            case "resolved_path", inner:
                return self.path(inner)
            case "generic" | "primitive", name:
                return self.own if name == "Self" else name
            case "borrowed_ref", inner:
                target = self.type(inner["type"])
                target = f"({target})" if " + " in target and target.startswith(("dyn", "impl")) else target
                return f"&{inner['lifetime'] + ' ' if inner['lifetime'] else ''}{'mut ' * inner['is_mutable']}{target}"
            case "tuple", parts:
                return f"({', '.join(map(self.type, parts))}{',' * (len(parts) == 1)})"
            case "slice", inner:
                return f"[{self.type(inner)}]"
            case "array", inner:
                return f"[{self.type(inner['type'])}; {inner['len']}]"
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "dyn_trait", inner:
                return "dyn " + " + ".join(self.path(each["trait"]) for each in inner["traits"])
            case "function_pointer", inner:
                signature = inner["sig"]
                return f"fn({', '.join(self.type(each) for _, each in signature['inputs'])}){self.output(signature)}"
            case "qualified_path", inner:
                return f"<{self.type(inner['self_type'])} as {self.path(inner['trait'])}>::{inner['name']}"
        raise ValueError(value)

    def generics(self, *scopes):
        """The parameters of some nested scopes, and their `where` clause."""
        parameters, clauses = [], []
        for scope in scopes:
            for parameter in scope["params"]:
                name, (kind, inner) = parameter["name"], tagged(parameter["kind"])
                if kind == "lifetime":
                    parameters.insert(0, name)
                elif kind == "const":
                    parameters.append(f"const {name}: {self.type(inner['type'])}")
                elif not inner["is_synthetic"]:
                    parameters.append(f"{name}: {self.bounds(inner['bounds'])}" if inner["bounds"] else name)
            for kind, inner in map(tagged, scope["where_predicates"]):
                if kind == "bound_predicate":
                    clauses.append(f"{self.type(inner['type'])}: {self.bounds(inner['bounds'])}")
        return angled(parameters), f" where {', '.join(clauses)}" if clauses else ""

    def function(self, name, callee, function, *scopes):
        """A function with the same signature that calls it."""
        parameters, clause = self.generics(*scopes, function["generics"])
        inputs = dict(zip("abcdefgh", (self.type(each) for _, each in function["sig"]["inputs"]), strict=False))
        output = self.output(function["sig"])
        first = function["sig"]["inputs"][:1]
        # A lifetime that is left out of a method's result is that of `&self`.
        if first and first[0][0] == "self" and inputs["a"].startswith("&") and not inputs["a"].startswith("&'"):
            named = output.replace("'_", "'s").replace("&", "&'s ").replace("&'s '", "&'")
            if named != output:
                parameters = "<'s" + (", " + parameters[1:] if parameters else ">")
                inputs["a"], output = "&'s " + inputs["a"][1:], named
        declared = ", ".join(f"{key}: {value}" for key, value in inputs.items())
        constant = "const " * function["header"]["is_const"]
        return f"{constant}fn {name}{parameters}({declared}){output}{clause} {{ {callee}({', '.join(inputs)}) }}"

    def fields(self, path, item, kind, scope):
        """A pattern for the fields of a struct or variant. It allows for no others, unless users must too."""
        shape, inner = tagged(kind)
        keys = inner if shape == "tuple" else inner["fields"] if inner else []
        fields = {self.item(key)["name"]: self.type(self.item(key)["inner"]["struct_field"]) for key in keys if key}
        hidden = None in keys or (shape != "tuple" and inner and inner["has_stripped_fields"])
        pattern = ", ".join(f"{name}: f{place}" for place, name in enumerate(fields))
        names, types = "".join(f"f{place}," for place in range(len(fields))), "".join(f"{t}," for t in fields.values())
        parameters, clause = self.generics(scope)
        rest = ", .." if hidden or "non_exhaustive" in item["attrs"] else ""
        if fields:
            body = f"if let {path} {{ {pattern}{rest} }} = a {{ let _: ({types}) = ({names}); }}"
            yield f"fn fields_of_{item['name']}{parameters}(a: {self.own}){clause} {{ {body} }}"

    def members(self, keys, scope):
        traits = {}
        for block in (self.item(key)["inner"]["impl"] for key in keys):
            if block["blanket_impl"] or block["is_negative"]:
                continue
            if not block["trait"]:
                self.own = self.type(block["for"])
                for member in map(self.item, block["items"]):
                    name, (kind, inner) = member["name"], tagged(member["inner"])
                    if kind == "function":
                        yield self.function(f"r#{name}", f"<{self.own}>::{name}", inner, block["generics"])
                    else:
                        yield f"const {name}: {self.type(inner['type'])} = <{self.own}>::{name};"
            elif block["trait"]["path"] not in UNSTABLE and self.is_nameable(block["trait"]["id"]):
                self.own = self.type(block["for"])
                bound = self.path(block["trait"])
                for member in map(self.item, block["items"]):
                    if "assoc_type" in member["inner"]:
                        binding = f"{member['name']} = {self.type(member['inner']['assoc_type']['type'])}>"
                        bound = f"{bound[:-1]}, {binding}" if bound.endswith(">") else f"{bound}<{binding}"
                if bound in ("PartialEq", "PartialOrd") or (bound.startswith("std::ops") and "<Output" in bound):
                    bound = bound if "Neg" in bound or "<" not in bound else bound.replace("<", f"<{self.own}, ", 1)
                generics = block["generics"]
                if block["is_synthetic"]:
                    # Rustdoc leaves the type's own bounds out of an automatic trait.
                    generics = scope | {"where_predicates": scope["where_predicates"] + generics["where_predicates"]}
                traits.setdefault((self.own, self.generics(generics)), []).append(bound)
        for place, ((own, (parameters, clause)), bounds) in enumerate(traits.items()):
            yield f"fn traits_{place}{parameters}(a: {own}) -> impl {' + '.join(bounds)}{clause} {{ a }}"

    def is_nameable(self, key):
        return self.origin(key) in public or self.origin(key)[0] in ("std", "core", "alloc")

    def trait(self, path, inner):
        """Calls of its methods, and an implementation with the required ones, unless it is sealed."""
        scope = {"params": [], "where_predicates": []}
        methods = [(each["name"], each["inner"]["function"]) for each in map(self.item, inner["items"])]
        self.own = "Own"
        for name, method in methods:
            call = self.function(name, f"<Own as {path}>::{name}", method, scope)
            own = f"Own: {path}{angled([each['name'] for each in inner['generics']['params']])}"
            yield call.replace(">(", f", {own}>(", 1) if f"fn {name}<" in call else call.replace("(", f"<{own}>(", 1)
        if inner["is_dyn_compatible"]:
            yield f"fn object(a: &dyn {path}) {{}}"
        supertraits = [each["trait_bound"]["trait"] for each in inner["bounds"] if "trait_bound" in each]
        if all(each["path"].split("::")[-1] in ("DynClone", "Send", "Sync") for each in supertraits):
            self.own = "Self"
            yield f"#[derive(Clone)] struct Mine; impl {path} for Mine {{"
            for name, method in (each for each in methods if not each[1]["has_body"]):
                inputs = (f"{'self' if n == 'self' else '_'}: {self.type(t)}" for n, t in method["sig"]["inputs"])
                yield f"    fn {name}({', '.join(inputs)}){self.output(method['sig'])} {{ todo!() }}"
            yield "}"

    def lines(self, path, key):
        item = self.item(key)
        kind, inner = tagged(item["inner"])
        if kind == "function":
            yield self.function("call", path, inner)
        elif kind == "constant":
            yield f"const _: {self.type(inner['type'])} = {path};"
        elif kind == "type_alias" and self.is_nameable(inner["type"]["resolved_path"]["id"]):
            yield f"fn alias(a: {path}) -> {self.type(inner['type'])} {{ a }}"
        elif kind == "trait":
            yield from self.trait(path, inner)
        elif kind in ("struct", "enum"):
            self.own = path + angled([each["name"] for each in inner["generics"]["params"]])
            if kind == "struct":
                yield from self.fields(path, item, inner["kind"], inner["generics"])
            else:
                variants = list(map(self.item, inner["variants"]))
                cases = [f"{path}::{each['name']} {{ .. }}" for each in variants]
                cases += ["_"] * ("non_exhaustive" in item["attrs"])
                yield f"fn variants(a: {self.own}) {{ match a {{ {' | '.join(cases)} => {{}} }} }}"
                for each in variants:
                    shape = each["inner"]["variant"]["kind"]
                    yield from self.fields(f"{path}::{each['name']}", each, shape, inner["generics"])
            yield from self.members(inner["impls"], inner["generics"])


crates = [Crate(Path(sys.argv[1]) / f"{name}.json") for name in CRATES]
print(HEAD)
for crate in crates:
    for path, key in crate.exports:
        is_own = str(key) in crate.index and crate.item(key)["crate_id"] == 0
        body = list(crate.lines(path, key)) if is_own and public[crate.origin(key)] == path else []
        print("\n    ".join(["const _: () = {", *body]) + "\n};" if body else f"const _: () = {{ use {path}; }};")
