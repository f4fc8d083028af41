#include <array>

#include "refusal.hpp"
#include "reports/json.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"

namespace polymend::tool {
namespace {

using namespace std::string_literals;

std::string content_of(const std::string& bytes) {
    return std::string(Text("t", bytes).content());
}

template <class Unit>
std::string encode(std::basic_string_view<Unit> units, bool big_endian) {
    std::string bytes;
    for (const Unit unit : units) {
        for (std::size_t i = 0; i < sizeof(Unit); ++i) {
            bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof(Unit) - 1 - i : i));
        }
    }
    return bytes;
}

TEST_CASE("every encoding gives the same text, with or without its mark") {
    const std::string expected = "x,é\n𝑥 - 1\n";
    CHECK(content_of("\xef\xbb\xbfx,é\r\n𝑥 − 1\r\n") == expected);
    for (const bool big_endian : {false, true}) {
        for (const std::size_t skip : {0, 1}) {
            CHECK(content_of(encode(std::u16string_view(u"\ufeffx,é\r\n𝑥 − 1\r\n").substr(skip), big_endian)) ==
                  expected);
            CHECK(content_of(encode(std::u32string_view(U"\ufeffx,é\r\n𝑥 − 1\r\n").substr(skip), big_endian)) ==
                  expected);
        }
    }
}

TEST_CASE("line ends and typographic characters become ASCII") {
    CHECK(content_of("a\rb\r\nc\r\r\nd\r\re\u2028f\x1a") == "a\nb\nc\nd\n\ne\nf");
    CHECK(content_of("2\u00a0×\u2009x\u200b – “３”") == "2 * x - \"3\"");
    CHECK(content_of("\x1b[0;35m[x]\x1b[0m\x1b[") == "[x]\x1b[");
    CHECK(content_of("caf\xe9:\xa0\x96") == "caf\xe9: -");
}

TEST_CASE("a position counts characters, from 1") {
    const Text text("name", "ab\r\nλé$");
    CHECK(text.position(text.content()) == "name:1:1");
    CHECK(text.position(text.content().substr(text.content().find('$'))) == "name:2:3");
}

TEST_CASE("what is not text is refused") {
    check_refused([] { content_of("1,2\n3,\0"s); }, "t:2:3: this is not text");
    check_refused([] { content_of("\xff\xfe"s + "a\0b"s); }, "t:1:2: this is not text");
    check_refused([] { content_of("\xff\xfe"s + "a\0\0\xd8z\0"s); }, "t:1:2: this is not text");
    check_refused([] { content_of("PK\3\4..."); }, "save it as CSV");
}

TEST_CASE("user text stays text") {
    CHECK(printable("é\x1b[0m\xff\n") == "é\\x1b[0m\\xff\\x0a");
    Output out;
    const std::array<std::uint64_t, 2> elements = {0, UINT64_MAX};
    Json json(out);
    json.object().key("a\"b").string("\\\n\xc0\x80é").key("list").array().elements(elements).elements({}).real(0.25);
    json.null().end().key("n").number(3).end();
    CHECK(out.text() == R"({"a\"b":"\\\u000a\ufffd\ufffdé","list":[["0","18446744073709551615"],[],0.25,null],"n":3})"
                        "\n");
}

}  // namespace
}  // namespace polymend::tool
