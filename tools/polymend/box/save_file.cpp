#include "box/save_file.hpp"

#include <utility>

#include "formats/evaluations.hpp"
#include "limits.hpp"

namespace polymend::tool {
namespace {

std::string read_whole(const GrowingFile& file, const std::string& path) {
    if (file.size() > limits::text_bytes) {
        fail(path, " exceeds the limit of ", limits::text_bytes, " bytes");
    }
    std::string bytes = file.read(0, static_cast<std::size_t>(file.size()));
    if (bytes.find('\0') != bytes.npos) {
        fail("cannot add rows to ", path, ": it is not UTF-8 text");
    }
    return bytes;
}

}  // namespace

template <class Integer>
SaveFile::SaveFile(const std::string& path, const NamedField& field, BasicEvaluations<Integer>& known)
    : file_(path, "query"), width_(known.entries_per_point()) {
    const std::string bytes = read_whole(file_, path);
    Declarations declared = {.field = field};
    if (known.equations != 0) {
        declared.shape = {known.equations, known.unknowns};
    }
    Output header;
    declared.write(header);

    // A last line without its end may have lost digits. It is dropped only if it can be what this class was writing.
    std::size_t whole = bytes.find_last_of("\r\n") + 1;
    if (header.text().starts_with(bytes)) {
        whole = 0;
    } else if (whole == 0 || bytes.find_first_not_of("0123456789,?", whole) != bytes.npos) {
        whole = bytes.size();
    }
    const Text text(path, bytes.substr(0, whole));
    declared.read(text, KernelSet::automatic);
    EvaluationReader<Integer> reader(field, declared.shape);
    reader.read(text);
    BasicEvaluations<Integer> saved = reader.take();
    if (saved.equations != known.equations || (reader.rows() > 0 && saved.unknowns != known.unknowns)) {
        fail("the rows of ", path, " have another shape than this query's; save to a new file");
    }
    if (reader.rows() > 0) {
        known = std::move(saved);
    } else if (whole > 0 && !text.content().starts_with('#')) {
        fail(path, " is not an evaluation file; save to a new file");
    }

    file_.drop_after(whole);
    file_.append(whole == 0 ? header.text() : text.content().ends_with('\n') ? "" : "\n");
}

void SaveFile::append(std::uint64_t point, Numbers entries) {
    Output row;
    row << point << (entries.empty() ? "" : ",");
    row.list(entries, ",");
    for (std::size_t i = entries.size(); i < width_; ++i) {
        row << ",?";
    }
    unwritten_ += (row << "\n").text();
    has_values_ = has_values_ || !entries.empty();
    if (has_values_) {
        file_.append(std::exchange(unwritten_, {}));
    }
}

template SaveFile::SaveFile(const std::string&, const NamedField&, Evaluations&);
template SaveFile::SaveFile(const std::string&, const NamedField&, WideEvaluations&);

}  // namespace polymend::tool
