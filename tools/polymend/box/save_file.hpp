#pragma once

#include <cstdint>
#include <string>

#include "formats/field.hpp"
#include "os/growing_file.hpp"
#include "polymend/reconstruct/answer.hpp"
#include "reports/numbers.hpp"

namespace polymend::tool {

/// An evaluation file that grows by one write for each row, so that a kill can cut only its last line short.
class SaveFile {
public:
    /// Creates and locks the file, and puts its rows into `known`, which gives their shape.
    /// A file of another field or shape is refused and left as it is.
    template <class Integer>
    SaveFile(const std::string& path, const NamedField& field, BasicEvaluations<Integer>& known);

    /// No entries stand for a row with `?` in each cell. Such rows wait for the first that has values, so a box that
    /// never works leaves the file as it is.
    void append(std::uint64_t point, Numbers entries);

private:
    GrowingFile file_;
    std::size_t width_;
    bool has_values_ = false;
    std::string unwritten_;
};

}  // namespace polymend::tool
