#include "commands/problem.hpp"

#include <algorithm>

#include "limits.hpp"

namespace polymend::tool {

std::optional<std::size_t> point_count(const Arguments& arguments, std::string_view name, std::size_t least) {
    return arguments.number(name, least, limits::points);
}

std::optional<std::size_t> degree(const Arguments& arguments, const Option& option) {
    return arguments.number(option.name, 0, limits::degree);
}

std::optional<NamedDomain> chosen_domain(const Arguments& arguments) {
    const std::optional<std::string> name = arguments.text(option::domain.name);
    return name ? std::optional(parse_domain(*name, arguments.kernels())) : std::nullopt;
}

SystemFile load_system(const std::string& path, const Arguments& arguments) {
    const std::optional<NamedField> field = arguments.field();
    const KernelSet kernels = arguments.kernels();
    SystemFile file = read_system(Text::read(path), field, kernels);
    std::for_each(file.warnings.begin(), file.warnings.end(), note);
    return file;
}

void check_limits(const Bounds& bounds, std::size_t points) {
    if (const std::size_t most = std::max(bounds.numerator_degree, bounds.denominator_degree); most > limits::degree) {
        fail("the solution may have degree ", most, ", which exceeds the limit of ", limits::degree);
    }
    if (points > limits::points) {
        fail("this needs ", points, " points, which exceeds the limit of ", limits::points);
    }
}

void refuse_small_field(const NamedField& field, std::size_t points, std::string_view remedy) {
    throw Failure(concat("the field is too small: ", field.name, " has ", field.max_integer + 1,
                         " elements, and this needs ", points, " distinct points; take a larger field", remedy),
                  Exit::unsolved);
}

std::optional<std::size_t> errors_tolerated(std::size_t (*count)(const Bounds&, std::size_t), const Bounds& bounds,
                                            std::size_t points) {
    if (count(bounds, 0) > points) {
        return std::nullopt;
    }
    std::size_t enough = 0;
    for (std::size_t too_many = points; too_many - enough > 1;) {
        const std::size_t middle = enough + (too_many - enough) / 2;
        (count(bounds, middle) <= points ? enough : too_many) = middle;
    }
    return enough;
}

}  // namespace polymend::tool
