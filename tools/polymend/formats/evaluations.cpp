#include "formats/evaluations.hpp"

#include <algorithm>

#include "formats/columns.hpp"
#include "formats/constant.hpp"
#include "formats/table.hpp"
#include "limits.hpp"
#include "text/number.hpp"

namespace polymend::tool {
namespace {

constexpr std::size_t none = std::string_view::npos;

std::size_t parse_degree(std::string_view word) {
    const auto degree = parse_unsigned(word);
    if (!degree || *degree > limits::degree) {
        fail("a degree bound is a whole number up to the limit of ", limits::degree, ", not ", quote(word));
    }
    return *degree;
}

std::string spelling(std::size_t degree) {
    return concat(degree);
}
std::string spelling(const Shape& shape) {
    return concat(shape.equations, "x", shape.unknowns);
}
std::string spelling(const NamedField& field) {
    return field.name;
}

template <class T>
void declare(std::optional<T>& known, const T& value, std::string_view key) {
    if (known && spelling(*known) != spelling(value)) {
        fail("the files contradict each other: ", key, " is ", spelling(value), " here, but was ", spelling(*known),
             " before");
    }
    known = value;
}

[[noreturn]] void refuse_rows(const Text& text, std::string_view where) {
    text.fail(where, "the rows exceed the limit of ", limits::points, " points");
}

/// A spreadsheet keeps 15 digits of a number, and may write zeros for the rest. One such number proves nothing. A file
/// is refused if all its long numbers look like that, with more zeros in all than chance would give.
class RoundingDetector {
public:
    void see(std::string_view cell) {
        if (innocent_ || cell.size() <= kept_digits) {
            return;
        }
        const std::string_view digits = cell.substr(std::min(cell.find_first_not_of("+-0"), cell.size()));
        if (digits.size() <= kept_digits || cell.find_first_of("xX.,/*^(az") != none) {
            return;
        }
        const std::size_t significant = digits.find_last_not_of('0') + 1;
        innocent_ = significant > kept_digits;
        if (significant + 2 >= kept_digits) {  // a rounder number was probably meant
            zeros_ += digits.size() - kept_digits;
            first_ = first_.empty() ? cell : first_;
        }
    }

    void check(const Text& text) const {
        if (!innocent_ && zeros_ >= convincing_zeros) {
            text.fail(first_, quote(first_), " ends in zeros after 15 digits, like every long number here, so a ",
                      "spreadsheet has rounded them; export the exact integers, with the cells formatted as text");
        }
    }

private:
    static constexpr std::size_t kept_digits = 15;
    static constexpr std::size_t convincing_zeros = 9;

    bool innocent_ = false;
    std::size_t zeros_ = 0;
    std::string_view first_;
};

}  // namespace

void Declarations::read(const Text& text, KernelSet kernels) {
    const std::string_view content = text.content();
    std::string_view known_field;  // making a field takes long, and files that were joined repeat it
    Row row;
    for (std::size_t hash = content.find('#'), end = 0; hash != none; hash = content.find('#', end)) {
        const std::size_t start = content.rfind('\n', hash) + 1;
        end = std::min(content.find('\n', hash), content.size());
        split_row(content.substr(start, end - start), row, 1);
        const std::size_t colon = row.line.find_first_of(":=");
        if (row.kind != Row::Kind::comment || colon == none) {
            continue;
        }
        const std::string_view key = trim(row.line.substr(0, colon));
        const std::string_view value = trim(row.line.substr(colon + 1, row.line.find('#', colon) - colon - 1));
        text.at(value, [&] {
            if (same_word(key, "field") && (value.empty() || value != known_field)) {
                declare(field, parse_field(value, kernels), key);
                known_field = value;
            } else if (same_word(key, "df") || same_word(key, "dg")) {
                declare(same_word(key, "df") ? df : dg, parse_degree(value), key);
            } else if (same_word(key, "shape")) {
                declare(shape, parse_shape(value), key);
            } else if (key == saved_probes_key) {
                fail("this is no evaluation file; it holds the probes of another problem, which only that job can use");
            }
        });
    }
}

void Declarations::write(Output& out) const {
    const auto write_one = [&](std::string_view key, const auto& value) {
        if (value) {
            out << "# " << key << ": " << spelling(*value) << "\n";
        }
    };
    write_one("field", field);
    write_one("df", df);
    write_one("dg", dg);
    write_one("shape", shape);
}

template <class Integer>
EvaluationReader<Integer>::EvaluationReader(const NamedField& field, std::optional<Shape> shape) : field_(field) {
    if (shape) {
        evaluations_.equations = shape->equations;
        evaluations_.unknowns = shape->unknowns;
    }
}

/// Counts the lines that start like a row, so that too many are refused before any is parsed.
template <class Integer>
void EvaluationReader<Integer>::reserve(const Text& text, std::size_t width) {
    std::size_t rows = 0;
    for (std::string_view rest = text.content(); !rest.empty();) {
        const std::string_view line = rest.substr(0, rest.find('\n'));
        const std::size_t first = line.empty() || is_digit(line[0]) ? 0 : line.find_first_not_of(" \t\"'=+-[{(|");
        if (first < line.size() && is_digit(line[first]) && rows_ + ++rows > limits::points) {
            refuse_rows(text, line);
        }
        rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    }
    const std::uint64_t cells = std::min<std::uint64_t>(std::uint64_t{rows} * width, text.content().size() / 2 + 1);
    require_memory(text.content().size() + (evaluations_.entries.size() + cells) * sizeof(Integer));
    if (rows_ == 0) {
        evaluations_.points.reserve(rows);
        evaluations_.entries.reserve(cells - std::min<std::uint64_t>(cells, rows));
    }
}

template <class Integer>
void EvaluationReader<Integer>::check_width(const Text& text, std::string_view row, std::size_t width) {
    const std::size_t expected = evaluations_.entries_per_point() + 1;
    if (evaluations_.equations != 0) {
        if (width != expected) {
            text.fail(row, "this row has ", count_of(width, "cell"), ", but the shape ",
                      spelling(Shape{evaluations_.equations, evaluations_.unknowns}), " needs ", expected,
                      ": x, then A row by row, then b");
        }
    } else if (width < 2) {
        text.fail(row, "a row needs x and at least one value, as in 'x,y1,y2'");
    } else if (first_name_.empty()) {
        evaluations_.unknowns = width - 1;
        first_name_ = text.name();
    } else if (width != expected) {
        text.fail(row, "the files contradict each other: this row has ", count_of(width, "cell"), ", but those of ",
                  first_name_, " have ", expected);
    }
}

template <class Integer>
void EvaluationReader<Integer>::warn_of_generator(const Text& text, std::string_view cell) {
    if (!field_.has_default_modulus || has_warned_ || cell.find_first_of("az") == none || is_integer(cell)) {
        return;
    }
    has_warned_ = true;
    if (const std::string doubt = field_.doubt_of_modulus(); !doubt.empty()) {
        note(concat("warning: ", text.position(cell), ": the field has no modulus given, so this is read in ", doubt));
    }
}

template <class Integer>
void EvaluationReader<Integer>::read(const Text& text, Executor* progress) {
    const bool raw = evaluations_.equations != 0;
    Table table(text, limits::dimension * (raw ? limits::dimension + 1 : 1) + 1, Table::ShortRows::if_missing,
                field_.degree);
    reserve(text, table.width());
    RoundingDetector rounding;
    Columns columns(text, table);
    std::vector<Integer> values;
    while (const Row* row = table.next()) {
        if (!raw) {
            columns.see(*row);
        }
        if (row->kind != Row::Kind::data) {
            continue;
        }
        if (values.size() != columns.count()) {
            check_width(text, row->line, columns.count());
            values.resize(columns.count());
        }
        if (++rows_ > limits::points) {
            refuse_rows(text, row->line);
        }
        if (progress != nullptr && rows_ % 4096 == 0) {
            const auto done = static_cast<std::size_t>(row->line.data() - text.content().data());
            progress->progress("reading", done, text.content().size());
        }
        bool has_point = false;
        bool complete = true;
        const auto cells = std::span(row->cells).subspan(table.width() - columns.count());
        for (std::size_t j = 0; j < cells.size(); ++j) {
            if (is_missing(cells[j])) {
                complete = false;
            } else {
                values[columns.place(j)] = read_constant<Integer>(field_, text, cells[j]);
                has_point = has_point || columns.place(j) == 0;
                rounding.see(cells[j]);
                warn_of_generator(text, cells[j]);
            }
        }
        if (complete) {
            evaluations_.points.push_back(values[0]);
            evaluations_.entries.insert(evaluations_.entries.end(), values.begin() + 1, values.end());
        } else if (has_point) {
            evaluations_.missing_points.push_back(values[0]);
        }
    }
    rounding.check(text);
}

template <class Integer>
void write_evaluations(Output& out, const BasicEvaluations<Integer>& evaluations) {
    const std::size_t width = evaluations.entries_per_point();
    if (evaluations.equations == 0) {
        out << "x";
        for (std::size_t i = 1; i <= width; ++i) {
            out << ",y" << i;
        }
        out << "\n";
    }
    for (std::size_t l = 0; l < evaluations.points.size(); ++l) {
        out << evaluations.points[l] << ",";
        out.list(std::span(evaluations.entries).subspan(l * width, width), ",");
        out << "\n";
    }
    for (const Integer& point : evaluations.missing_points) {
        out << point;
        for (std::size_t i = 0; i < width; ++i) {
            out << ",?";
        }
        out << "\n";
    }
}

template class EvaluationReader<std::uint64_t>;
template class EvaluationReader<WideInteger>;
template decltype(write_evaluations<std::uint64_t>) write_evaluations<std::uint64_t>;
template decltype(write_evaluations<WideInteger>) write_evaluations<WideInteger>;

}  // namespace polymend::tool
