// The first byte chooses a parser, and the rest is its input. Each must refuse it with a position, or read something
// well formed that reads the same when it is printed plainly.
#include <algorithm>
#include <array>

#include "formats/evaluations.hpp"
#include "formats/parametric.hpp"
#include "formats/system.hpp"
#include "formats/words.hpp"
#include "reports/json.hpp"
#include "require.hpp"
#include "text/unicode.hpp"

namespace polymend::tool {
namespace {

constexpr std::uint64_t small_expansion = 4096;

template <class Integer>
void print_entry(Output& out, const NamedField& field, const std::vector<Integer>& entry) {
    REQUIRE(entry.empty() || entry.back() != 0);
    out << "0";
    for (std::size_t degree = 0; degree < entry.size(); ++degree) {
        REQUIRE(entry[degree] <= field.largest);
        if (entry[degree] != 0) {
            const WideInteger element = entry[degree];
            out << "+(" << (field.degree < 2 ? element.decimal() : field.spell(element, "a", "+")) << ")*x^" << degree;
        }
    }
    out << ",";
}

/// Both readings of a file must agree: each expression minus its expansion is zero, so the library cannot divide by it.
template <class Integer>
void compare_readings(const Text& text, const SystemFile& dense) {
    const Statements file = parse_statements(text, RightSide::needed);
    const ParametricSystem system = as_parametric(file, interpret(file, std::nullopt, KernelSet::automatic)).system;
    const auto compare = [&](const Expression& expression, const std::vector<Integer>& expanded) {
        Expression value;
        for (std::size_t degree = expanded.size(); degree-- > 0;) {
            value = value * Expression::variable(0) + Expression::integer(WideInteger(expanded[degree]).decimal());
        }
        const Cause cause = fault_of({dense.field}, 1 / (expression - value));
        REQUIRE(cause == Cause::division_by_zero || cause == Cause::degree_too_high);
    };
    for (const auto& [row, column, value] : system.left) {
        compare(value, dense.of<Integer>().a.at(row).at(column));
    }
    for (const auto& [row, column, value] : system.right) {
        compare(value, dense.of<Integer>().b.at(row));
    }
}

/// Matrices, equations and lists, over any field. Each unknown can be asked for by the name that it has in the answer.
void fuzz_forms(const Text& text) {
    const Statements file = parse_statements(text, RightSide::optional);
    const ParametricFile read = as_parametric(file, interpret(file, std::nullopt, KernelSet::automatic));
    const ParametricSystem& system = read.system;
    REQUIRE(system.equations > 0 && system.unknowns > 0 && system.variables <= max_variables);
    for (const ParametricSystem::Entry& entry : system.left) {
        REQUIRE(entry.row < system.equations && entry.column < system.unknowns);
    }
    for (const ParametricSystem::Entry& entry : system.right) {
        REQUIRE(entry.row < system.equations && entry.column < system.right_sides);
    }
    for (const Suspect& suspect : read.suspects) {
        REQUIRE(suspect.at < text.content().size());
    }
    for (std::size_t column = 0; column < read.unknowns.size(); ++column) {
        REQUIRE(std::count(read.variables.begin(), read.variables.end(), read.unknowns[column]) == 0);
        REQUIRE(read_wanted(Text("name", read.unknowns[column]), read) == std::vector{column});
    }
}

template <class Integer>
void check_system(const Text& text, const SystemFile& file) {
    const BasicSystem<Integer>& system = file.of<Integer>();
    REQUIRE(!system.a.empty() && system.a.size() == system.b.size());
    compare_readings<Integer>(text, file);
    Output out;
    out << "field: " << file.field.name << "\nvariables: x\nA: [";
    for (const auto& row : system.a) {
        REQUIRE(!row.empty() && row.size() == system.a[0].size());
        out << "[";
        for (const auto& entry : row) {
            print_entry(out, file.field, entry);
        }
        out << "],";
    }
    out << "]\nb: [";
    for (const auto& entry : system.b) {
        print_entry(out, file.field, entry);
    }
    out << "]";
    const SystemFile again = read_system(Text("printed", out.text()), std::nullopt, KernelSet::automatic);
    REQUIRE(again.field.name == file.field.name && again.of<Integer>().a == system.a &&
            again.of<Integer>().b == system.b);
}

void fuzz_system(const Text& text) {
    const SystemFile file = read_system(text, std::nullopt, KernelSet::automatic, small_expansion);
    file.field.is_wide() ? check_system<WideInteger>(text, file) : check_system<std::uint64_t>(text, file);
}

template <class Integer>
BasicEvaluations<Integer> read_rows(const Text& text, const Declarations& declared) {
    static const NamedField fallback = parse_field("65537");
    EvaluationReader<Integer> reader(declared.field ? *declared.field : fallback, declared.shape);
    reader.read(text);
    return reader.take();
}

template <class Integer>
void check_rows(const Text& text, Declarations declared) {
    const auto rows = read_rows<Integer>(text, declared);
    REQUIRE(rows.entries.size() == rows.points.size() * rows.entries_per_point());
    Output out;
    declared.write(out);
    write_evaluations(out, rows);
    const Text printed("printed", out.text());
    declared.read(printed, KernelSet::automatic);
    const auto again = read_rows<Integer>(printed, declared);
    REQUIRE(again.points == rows.points && again.entries == rows.entries &&
            again.missing_points == rows.missing_points);
}

void fuzz_evaluations(const Text& text) {
    Declarations declared;
    declared.read(text, KernelSet::automatic);
    const bool is_wide = declared.field && declared.field->is_wide();
    is_wide ? check_rows<WideInteger>(text, declared) : check_rows<std::uint64_t>(text, declared);
}

void fuzz_words(const Text& text) {
    static const NamedField field = parse_field("256");
    const Words words = read_words(field, text, true);
    REQUIRE(words.length() > 0 && words.length() * words.depth == words.frame.size());
    REQUIRE(*std::max_element(words.frame.begin(), words.frame.end()) <= field.max_integer);
    for (const std::size_t index : words.erasures) {
        REQUIRE(words.frame.at(index) == 0);
    }
}

void fuzz_arguments(const Text& text) {
    std::vector<std::string> words(1);
    for (const char c : text.content()) {
        c == '\n' ? void(words.emplace_back()) : words.back().push_back(c);
    }
    static constexpr std::array options = {option::field, option::df, option::shape, option::kernels, option::json};
    text.at(text.content(), [&] {
        const Arguments arguments(options, words);
        REQUIRE(arguments.number("--df", 1, 9).value_or(1) - 1 < 9);
        REQUIRE(arguments.shape().value_or(Shape{1, 1}).unknowns >= 1);
        if (const auto field = arguments.field()) {
            REQUIRE(parse_field(field->name).name == field->name);
        }
    });
}

void check_escaping(std::string_view bytes) {
    Output out;
    Json(out).string(bytes);
    REQUIRE(std::none_of(out.text().begin(), out.text().end(), [](char c) { return (c & 0xe0) == 0; }));
    const std::string shown = printable(bytes);
    REQUIRE(printable(shown) == shown);
}

}  // namespace
}  // namespace polymend::tool

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace polymend::tool;
    if (size == 0) {
        return 0;
    }
    const std::string bytes(data + 1, data + size);
    check_escaping(bytes);
    try {
        constexpr std::array parsers = {fuzz_system, fuzz_evaluations, fuzz_words, fuzz_arguments, fuzz_forms};
        parsers[static_cast<std::uint8_t>(data[0] - '0') % parsers.size()](Text("input", bytes));
    } catch (const Failure& failure) {
        REQUIRE(failure.exit() == Exit::refused && std::string_view(failure.what()).starts_with("input:"));
    }
    return 0;
}
