#include "text/text.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "limits.hpp"
#include "os/file.hpp"
#include "text/unicode.hpp"

namespace polymend::tool {
namespace {

using namespace std::string_view_literals;

struct Encoding {
    std::size_t width = 1;  ///< bytes in a code unit
    bool big_endian = false;
};

/// By the byte-order mark, or else by the zero bytes of a first character in ASCII.
Encoding detect_encoding(std::string_view bytes) {
    std::string shape;
    for (const char byte : bytes.substr(0, 4)) {
        shape += byte == 0 ? '0' : 'c';
    }
    if (bytes.starts_with("\xff\xfe\0\0"sv) || shape == "c000") {
        return {4, false};
    }
    if (bytes.starts_with("\0\0\xfe\xff"sv) || shape == "000c") {
        return {4, true};
    }
    if (bytes.starts_with("\xff\xfe") || shape == "c0c0") {
        return {2, false};
    }
    return bytes.starts_with("\xfe\xff") || shape == "0c0c" ? Encoding{2, true} : Encoding{};
}

/// What cannot be decoded becomes a zero byte, which is refused later, with its position.
std::string to_utf8(std::string_view bytes, Encoding encoding) {
    const auto take_unit = [&] {
        char32_t unit = 0;
        for (std::size_t i = 0; i < encoding.width && bytes.size() >= encoding.width; ++i) {
            unit = unit << 8 | static_cast<unsigned char>(bytes[encoding.big_endian ? i : encoding.width - 1 - i]);
        }
        bytes.remove_prefix(std::min(bytes.size(), encoding.width));
        return unit;
    };
    std::string text;
    text.reserve(bytes.size() / encoding.width);
    while (!bytes.empty()) {
        char32_t code = take_unit();
        if (code >> 10 == 0xd800 >> 10) {
            const char32_t low = take_unit();
            code = low >> 10 == 0xdc00 >> 10 ? 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff)) : 0;
        }
        append_utf8(text, code > 0x10ffff ? 0 : code);
    }
    return text;
}

struct Replacement {
    char32_t first;
    char32_t last;
    char ascii;  ///< 0 drops the character
};

constexpr std::array<Replacement, 22> replacements = {{
    {0x85, 0x85, '\n'},     {0xa0, 0xa0, ' '},     {0xad, 0xad, 0},       {0xb7, 0xb7, '*'},      {0xd7, 0xd7, '*'},
    {0x2000, 0x200a, ' '},  {0x200b, 0x200f, 0},   {0x2010, 0x2013, '-'}, {0x2018, 0x2019, '\''}, {0x201c, 0x201e, '"'},
    {0x2028, 0x2029, '\n'}, {0x202a, 0x202e, 0},   {0x202f, 0x202f, ' '}, {0x205f, 0x205f, ' '},  {0x2060, 0x2060, 0},
    {0x2062, 0x2062, '*'},  {0x2212, 0x2212, '-'}, {0x2217, 0x2217, '*'}, {0x2219, 0x2219, '*'},  {0x22c5, 0x22c5, '*'},
    {0x3000, 0x3000, ' '},  {0xfeff, 0xfeff, 0},
}};

std::optional<char> ascii_form(Character character) {
    if (!character.valid) {  // the no-break space and the en dash of every Windows code page
        return character.code == 0xa0 ? ' ' : character.code == 0x96 ? std::optional('-') : std::nullopt;
    }
    if (character.code >= 0xff01 && character.code <= 0xff5e) {  // full-width forms
        return static_cast<char>(character.code - 0xff01 + '!');
    }
    for (const Replacement& replacement : replacements) {
        if (character.code >= replacement.first && character.code <= replacement.last) {
            return replacement.ascii;
        }
    }
    return std::nullopt;
}

/// The length of the terminal colour code that starts the text, or 0.
std::size_t colour_code_length(std::string_view text) {
    const std::size_t end = text.starts_with("\x1b[") ? text.find_first_not_of("0123456789;", 2) : text.size();
    return end < text.size() && text[end] == 'm' ? end + 1 : 0;
}

/// Works in place, since no replacement is longer than what it replaces.
void normalise(std::string& text) {
    const std::string_view source = text;
    char* out = text.data();
    for (std::size_t in = 0; in < source.size();) {
        const char byte = source[in];
        if (byte >= ' ' && byte <= '~') {
            *out++ = byte;
            ++in;
        } else if (const std::size_t colour = colour_code_length(source.substr(in)); colour > 0) {
            in += colour;
        } else if (byte == '\r') {
            const std::size_t end = std::min(source.find_first_not_of('\r', in), source.size());
            const bool before_line_feed = end < source.size() && source[end] == '\n';
            out = std::fill_n(out, before_line_feed ? 0 : end - in, '\n');
            in = end;
        } else if ((byte & 0x80) == 0) {
            *out++ = byte == '\f' ? ' ' : byte;
            ++in;
        } else {
            const Character character = first_character(source.substr(in));
            if (const auto ascii = ascii_form(character)) {
                out = std::fill_n(out, *ascii == 0 ? 0 : 1, *ascii);
            } else {
                std::char_traits<char>::move(out, &source[in], character.length);
                out += character.length;
            }
            in += character.length;
        }
    }
    text.resize(static_cast<std::size_t>(out - text.data()));
    if (text.ends_with('\x1a')) {  // the end-of-file mark of DOS
        text.pop_back();
    }
}

[[noreturn]] void refuse_size(const std::string& name) {
    fail(name, ": the text exceeds the limit of 1 GiB");
}

/// Reads until `size` bytes have come, or the end.
std::string read_block(const File& file, std::size_t size) {
    std::string block(size, '\0');
    const std::span bytes(reinterpret_cast<std::uint8_t*>(block.data()), size);
    std::size_t filled = 0;
    for (std::size_t count = 1; count > 0 && filled < size; filled += count) {
        count = file.read_some(bytes.subspan(filled));
    }
    block.resize(filled);
    return block;
}

/// A file is one block. A stream comes in many, so that one past the limit is refused without being copied.
std::string read_all(const File& file, const std::string& name) {
    if (file.size() > limits::text_bytes) {
        refuse_size(name);
    }
    std::size_t size = std::max(static_cast<std::size_t>(file.size()) + 1, std::size_t{1} << 16);
    require_memory(size);
    std::vector<std::string> blocks;
    std::size_t total = 0;
    for (;; size = std::size_t{1} << 22) {
        const std::string& block = blocks.emplace_back(read_block(file, size));
        total += block.size();
        if (total > limits::text_bytes) {
            refuse_size(name);
        }
        const bool binary = block.find("\0\0\0\0\0\0\0\0"sv) != std::string::npos;  // refused whatever follows
        if (block.size() < size || binary) {
            break;
        }
    }
    std::string bytes = std::move(blocks.front());
    bytes.reserve(total);
    for (std::size_t i = 1; i < blocks.size(); ++i) {
        bytes += blocks[i];
    }
    return bytes;
}

}  // namespace

Text Text::read(const std::string& path) {
    const std::string name = path == "-" ? "<stdin>" : path;
    return {name, read_all(File::stream(path), name)};
}

Text::Text(std::string name, std::string bytes) : name_(std::move(name)), content_(std::move(bytes)) {
    if (content_.starts_with("PK\3\4") || content_.starts_with("\xd0\xcf\x11\xe0")) {
        fail(content(), "this is a workbook or an archive, not text; save it as CSV");
    }
    if (content_.starts_with("\x1f\x8b")) {
        fail(content(), "this is compressed, not text; unpack it with gunzip");
    }
    if (const Encoding encoding = detect_encoding(content_); encoding.width > 1) {
        content_ = to_utf8(content_, encoding);
    }
    normalise(content_);
    if (const std::size_t zero = content_.find('\0'); zero != std::string::npos) {
        fail(content().substr(zero), "this is not text: it has a zero byte or a broken character; save it as UTF-8");
    }
}

void Text::fail_at(std::string_view where, std::initializer_list<Piece> pieces) const {
    tool::fail(position(where), ": ", join(pieces));
}

std::string Text::position(std::string_view where) const {
    std::string_view before = content().substr(0, static_cast<std::size_t>(where.data() - content_.data()));
    const auto line = static_cast<std::size_t>(std::count(before.begin(), before.end(), '\n')) + 1;
    std::size_t column = 1;
    for (before.remove_prefix(before.rfind('\n') + 1); !before.empty(); ++column) {
        before.remove_prefix(first_character(before).length);
    }
    return concat(name_, ":", line, ":", column);
}

}  // namespace polymend::tool
