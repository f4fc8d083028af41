#include "formats/evaluations.hpp"

#include "refusal.hpp"

namespace polymend::tool {
namespace {

using Integers = std::vector<std::uint64_t>;

Evaluations parse(std::initializer_list<const char*> files, std::optional<Shape> shape = std::nullopt) {
    const NamedField field = parse_field("2^61-1");
    EvaluationReader reader(field, shape);
    for (const char* content : files) {
        reader.read(Text("e", content));
    }
    return reader.take();
}

Declarations declarations_of(const std::string& content) {
    Declarations declarations;
    declarations.read(Text("e", content), KernelSet::automatic);
    return declarations;
}

TEST_CASE("tables as people and spreadsheets save them give the same rows") {
    for (const char* content : {
             "1,2,3\n4,5,6",
             "sep=;\r\nX;Y1;Y2\r\n1;2;3\r\n;;\r\n4;5;6\r\n",
             "x\ty1\ty2\n1\t2\t3\t\n4\t5\t6\t\n",
             "Run 12\n2024-05-01 12:00\n\n  1   2  3\n  4   5  6  # last\n",
             "1,\t2,\t3\n4 , 5 , 6\n",
             "\"Run 12, again\",,,\n\"# note, quoted\",,,\nx,y1,y2,\n\"1\",=\"2\",'3,\n\"=\"\"4\"\"\",0x5,+6.0,\n",
             "Run 12\nx,y1,y2\n1,2,3\nRUN 12\nx,y1,y2\n4,5,6\n",
             "1,2,3\npoint,first,second\n4;5;6\n",
             "y2,x,y1\n3,1,2\nx,y1,y2\n4,5,6\n",
             "| x | y1 | y2 |\n|---|---|---|\n| 1 | 2 | 3 |\n| 4 | 5 | 6 |\n",
             "```csv\n1,2,3\n4,5,6\n```\n",
             "[(1, 2, 3), (4, 5, 6)]",
             "[(1, [2, 3]),\n (4, [5, 6])]\n",
             "# field: 2^61-1\ndata = [\n    (1, (2, 3)),  # first\n    (4, (5, 6)),\n]\n",
             "Out[3]= {{1, {2, 3}}, {4,\n  {5, 6}}}",
             "%1 = [[1, 2, 3]~, [4, 5, 6]~]",
             "array([[1, 2, 3],\n       [4, 5, 6]])",
             "[[1 2 3]\n [4 5 6]]",
             "1 [2, 3]\n4 (5, 6)\n",
             "1 [ 2  3]\n4 [ 5  6]\n",
             "Run for A = [[7, 8], [9, 10]]\n2024/05/01\n1,2,3\n4,5,6\n",
             "05/2024,,\n2/2,4/2,-9/(-3)\n2^2,5,6\n",
             "Mod(1, 2305843009213693951) Mod(2, 2305843009213693951) 3\n4 5 6\n",
             "[[Mod(1, 2305843009213693951), 2, 3], [4, 5, Mod(6, 2305843009213693951)]]",
             ",x,f,g\n0,1,2,3\n1,4,5,6\n",
             "\"\",\"y2\",\"x\",\"y1\"\n\"1\",3,1,2\n\"2\",6,4,5\n",
             "\"x\" \"f\" \"g\"\n\"1\" 1 2 3\n\"2\" 4 5 6\n",
             "   x  f  g\n0  1  2  3\n7  4  5  6\n",
             "Unnamed: 0,x,f,g\n0,1,2,3\n1,4,5,6\n",
             "X,x,f,g\n1,1,2,3\n2,4,5,6\n",
             "|    | x | f | g |\n|---:|--:|--:|--:|\n|  0 | 1 | 2 | 3 |\n|  1 | 4 | 5 | 6 |\n",
             "y2,x,y1\nvolts,seconds,amperes\n3,1,2\n6,4,5\n",
             ",y2,y1\n1,3,2\n4,6,5\n",
             "Mesur\xe9s\n[1, 2, 3]\n[4, 5, 6]\n",
         }) {
        INFO(std::string(content));
        const Evaluations evaluations = parse({content});
        CHECK(evaluations.unknowns == 2);
        CHECK(evaluations.points == Integers{1, 4});
        CHECK(evaluations.entries == Integers{2, 3, 5, 6});
        CHECK(evaluations.missing_points.empty());
    }
}

TEST_CASE("cells of GF(2^k) may be polynomials in its generator") {
    const NamedField field = parse_field("GF(2^8)");
    EvaluationReader reader(field, std::nullopt);
    reader.read(Text("e", "a,b\na,a^3 + 1\nz8^2,(a + 1)*a\n"));
    reader.read(Text("e", "[(a + 1, 1), (0, a^7)]"));
    const Evaluations evaluations = reader.take();
    CHECK(evaluations.points == Integers{2, 4, 3, 0});
    CHECK(evaluations.entries == Integers{9, 6, 1, 128});
}

TEST_CASE("a row with a missing cell is set aside, even the first") {
    const Evaluations evaluations = parse({"7,?\n1,2,\n2,,3\n3,4,5\n4,NaN,1\n,1,1\n", "x,y1,y2\n", "5,?,?\n"});
    CHECK(evaluations.points == Integers{3});
    CHECK(evaluations.entries == Integers{4, 5});
    CHECK(evaluations.missing_points == Integers{7, 1, 2, 4, 5});
    CHECK(parse({"x,y1,y2\n1,2,\n3,4,\n"}).missing_points == Integers{1, 3});
}

TEST_CASE("what is ambiguous or lossy is refused at its position") {
    for (const auto& [content, expected] : std::initializer_list<std::pair<const char*, const char*>>{
             {"1,2\n3,7.71926E+17\n", "e:2:3: '7.71926E+17' is in scientific notation"},
             {"1,7.71926E+17\n3,4\n", "e:1:3: '7.71926E+17' is in scientific notation"},
             {"1,7.71926E+17\n", "e:1:3: '7.71926E+17' is in scientific notation"},
             {"1;2\n3;1,234\n", "e:2:3: '1,234' has a decimal mark or grouped digits"},
             {"1,2\n3,\"1,234\"\n", "e:2:4: '1,234' has a decimal mark or grouped digits"},
             {"1,771925938121879000\n2,2071074851367230000\n3,512717792667963000\n",
              "e:1:3: '771925938121879000' ends"},
             {"x,y1\n1O,2\n3,4\n", "e:2:1: '1O' is not an integer"},
             {"l0,2\n3,4\n", "e:1:1: 'l0' is not an integer"},
             {"c4 1f 20\n1 2 3\n", "e:1:1: 'c4' is not an integer"},
             {"x,y1\n0,5,6\n", "e:1:1: the header has 2 cells, but the rows have 3"},
             {"1 two\n3 4\n", "e:1:3: 'two' is not an integer"},
             {"1,2\n3,4,5\n", "e:2:5: this row has 3 cells, but the row at e:1:1 has 2"},
             {"1,2,3\n4,5", "e:2:4: this row has 2 cells"},
             {"1,2,3\ntotal,5,7\n", "e:2:1: 'total' is not an integer"},
             {"1,2,3\nRun 13\n4,5,6\n", "e:2:1: 'Run' is not an integer"},
             {"n,x,y1\n0,5,6\n", "e:1:3: x must be the first column"},
             {",t,f\n0,5,6\n", "e:1:1: the first column may be x, or an index"},
             {"x,,f\n5,0,6\n", "e:1:3: this column looks like an index"},
             {"f,x,\n6,5,0\n", "e:1:3: x must be the first column"},
             {",0,1\n0,5,6\n", "e:1:1: the first column may be x, or an index"},
             {"  t  f\n1 5 6\n", "e:1:1: the first column may be x, or an index"},
             {"x y\n1 5 6\n", "e:1:1: the header has 2 cells, but the rows have 3; remove the first column"},
             {"1,1/0\n2,3\n", "e:1:"},
             {"Mod(1, 7),2\n2,3\n", "e:1:"},
             {"[(1, 2), (3, 4, 5)]", "e:1:17: this row has 3 cells"},
             {"[(1, 2), (3, 4", "e:1:"},
             {"1\n2\n", "e:1:1: a row needs x and at least one value"},
         }) {
        check_refused([text = content] { parse({text}); }, expected);
    }
    check_refused([] { parse({"1,2,3\n", "4,5\n"}); }, "contradict");
    check_refused([] { parse({"1,2,3\n"}, Shape{2, 2}); }, "the shape 2x2 needs 7");
}

TEST_CASE("long numbers that end in zeros are not enough to suspect rounding") {
    CHECK(parse({"1,771925938121879000\n2,2071074851367230000\n3,512717792667963000\n4,512717792667963013\n"})
              .points.size() == 4);
    CHECK(parse({"1000000000000000000,1\n2000000000000000000,2\n1500000000000000000,3\n"}).points.size() == 3);
}

TEST_CASE("comments declare the field, the degrees and the shape") {
    const Declarations declared = declarations_of(
        "# Field: gf(7),,\n\"# df = 3\";;\n1,2 # dg: 9\n#dg:4 # bound\n# shape: 2x1\n# field: 7\n# a: b");
    Output out;
    declared.write(out);
    CHECK(out.text() == "# field: GF(7)\n# df: 3\n# dg: 4\n# shape: 2x1\n");
    check_refused([] { declarations_of("# df: 3\n# df: 4\n"); }, "e:2:7: the files contradict each other");
    check_refused([] { declarations_of("# field: 256\n# field: GF(2^8):0x11b\n"); }, "contradict");
    check_refused([] { declarations_of("# dg: 4194305\n"); }, "e:1:7: a degree bound");
}

}  // namespace
}  // namespace polymend::tool
