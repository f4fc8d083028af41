#include "arguments/arguments.hpp"

#include <array>

#include "refusal.hpp"
#include "text/number.hpp"

namespace polymend::tool {
namespace {

Arguments parse(const std::vector<std::string>& words) {
    static constexpr std::array options = {option::field, option::df,      option::dg,      option::shape,
                                           option::seed,  option::kernels, option::threads, option::json};
    return {options, words};
}

TEST_CASE("options and operands come in any order") {
    const Arguments arguments = parse({"a", "--df", "3", "-", "--dg=0x10", "--json", "--", "--seed"});
    CHECK(arguments.number("--df") == 3);
    CHECK(arguments.number("--dg") == 16);
    CHECK(arguments.json());
    CHECK(!arguments.has("--seed"));
    CHECK(arguments.operands("FILE", 1) == std::vector<std::string>{"a", "-", "--seed"});
    CHECK(parse({"--shape", "5X3"}).shape() == Shape{5, 3});
}

TEST_CASE("a mistyped option gets the nearest one") {
    for (const auto& [typed, meant] : {std::pair{"--feild", "--field"},
                                       {"-json", "--json"},
                                       {"--thread", "--threads"},
                                       {"--k", "--kernels"},
                                       {"--SEED", "--seed"},
                                       {"--sed=1", "--seed"}}) {
        check_refused([word = typed] { parse({word}); }, concat("did you mean '", meant, "'?"));
    }
    check_refused([] { return parse({"--kernels", "portible"}).kernels(); }, "did you mean 'portable'?");
}

TEST_CASE("a bad value names its option") {
    check_refused([] { parse({"--df"}); }, "--df needs a value");
    check_refused([] { parse({"--df", "--json"}); }, "--df needs a value");
    check_refused([] { parse({"--df=1", "--df=1"}); }, "--df is given twice");
    check_refused([] { parse({"--json=1"}); }, "takes no value");
    check_refused([] { return parse({"--df", "-1"}).number("--df"); }, "--df needs a whole number");
    check_refused([] { return parse({"--df", "18446744073709551616"}).number("--df"); }, "exceeds the limit");
    check_refused([] { return parse({"--shape", "4097x1"}).shape(); }, "exceeds the limit");
    check_refused([] { return parse({"--shape", "0x3"}).shape(); }, "is not MxN");
}

TEST_CASE("fields have many spellings and one name") {
    for (const auto& [typed, name] :
         {std::pair{"65537", "GF(65537)"},
          {" gf( 2**16 + 1 ) ", "GF(65537)"},
          {"'F_7'", "GF(7)"},
          {"Finite Field of size 7", "GF(7)"},
          {"GF(15*2^27+1)", "GF(2013265921)"},
          {"GF(2^64-2^32+1)", "GF(18446744069414584321)"},
          {"GF((2^40+1)*(2^40-1)-2^80+8)", "GF(7)"},
          {"GF((1-2^70)*(1-3)-2^71+9)", "GF(7)"},
          {"GF(2)", "GF(2)"},
          {"GF(2^7):x^7+x^4-1", "GF(2^7):0x91"},
          {"GF(2^64+13)", "GF(18446744073709551629)"},
          {"GF(0x7fffffffffffffffffffffffffffffff)", "GF(170141183460469231731687303715884105727)"},
          {"GF(343)", "GF(7^3):x^3+6*x^2+4"},
          {"GF(9^2)", "GF(3^4):x^4+2*x^3+2"},
          {"GF(9):x^2 - x + 5", "GF(3^2):x^2+2*x+2"},
          {"GF(9):(x+1)**2 + 3x + 1", "GF(3^2):x^2+2*x+2"},
          {"GF((2^64-2^32+1)^2):x^2-7", "GF(18446744069414584321^2):x^2+18446744069414584314"},
          {"GF(2^128)", "GF(2^128):0x100000000000000000000000000000087"},
          {"GF(2^65):x^65+x^18+1", "GF(2^65):0x20000000000040001"},
          {"GF(2^1)", "GF(2^1):0x3"},
          {"GF(256)", "GF(2^8):0x11d"},
          {"GF(2^8, 'a')", "GF(2^8):0x11d"},
          {"GF(2^8):283", "GF(2^8):0x11b"},
          {"GF(2^8):x^8+x^4+x^3+x+1", "GF(2^8):0x11b"},
          {"GF(2^64):0X1000000000000001B", "GF(2^64):0x1000000000000001b"}}) {
        CHECK(parse_field(typed).name == name);
        CHECK(parse_field(name).name == name);
    }
    for (const auto& [typed, cause] : {std::pair{"GF(36)", "prime"},
                                       {"GF(15^2)", "prime"},
                                       {"GF(9):x^2+2", "reducible"},
                                       {"GF(9):2*x^2+1", "monic"},
                                       {"GF(9):3*x^2+x", "degree 2"},
                                       {"GF(257^2)", "no default"},
                                       {"GF(2^577)", "576"},
                                       {"GF(65537^9):x^9+3", "k <= 8"},
                                       {"GF(1)", "at least 2"},
                                       {"GF(3-2^64)", "at least 2"},
                                       {"GF(2^288*2^288+7)", "too large"},
                                       {"GF(2^8):0x21b", "degree 8"},
                                       {"GF(2^65)", "no default"},
                                       {"GF(2^64+1)", "prime"},
                                       {"GF(99^99)", "too large"},
                                       {"GF(2^8):0x101", "reducible"},
                                       {"GF(2^8):0x13", "degree 8"},
                                       {"GF(7):11", "only GF(2^k)"},
                                       {"GF(7", "write it like"},
                                       {"65 537", "write it like"},
                                       {"", "write it like"}}) {
        check_refused([word = typed] { parse_field(word); }, cause);
    }
}

TEST_CASE("a prime field reduces any integer, and a binary field takes bit patterns") {
    const NamedField prime = parse_field("2^61-1");
    CHECK(parse_element(prime, "-1") == prime.max_integer);
    CHECK(parse_element(prime, "-0") == 0);
    CHECK(parse_element(prime, "+12.0") == 12);
    CHECK(parse_element(prime, "340282366920938463463374607431768211456") == 64);  // 2^128
    CHECK(parse_element(prime, "0x100000000000000000000000000000000") == 64);
    for (const char* word : {"", "-", "0x", "1e5", "2.5", "12.000", "1,000", "1 000", "1234567890123456.0", "1_0"}) {
        CHECK(!parse_element(prime, word));
    }
    const NamedField binary = parse_field("256");
    CHECK(parse_element(binary, "0XfF") == 255);
    CHECK(!parse_element(binary, "256"));
    CHECK(!parse_element(binary, "-1"));
}

}  // namespace
}  // namespace polymend::tool
