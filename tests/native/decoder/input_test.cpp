#include "base/error.h"
#include "support.h"

namespace decoder::test {
namespace {

using Input = Workspace;

// The text must be below U+0100, which is all that the fixtures need.
std::string widened(const std::string& utf8, size_t width, bool big_endian) {
    std::string wide;
    for (size_t i = 0; i < utf8.size(); ++i) {
        std::string unit(width, '\0');
        char& low = big_endian ? unit.back() : unit.front();
        low = utf8[i];
        if (low == '\xC3') {
            low = static_cast<char>(utf8[++i] + 0x40);
        }
        wide += unit;
    }
    return wide;
}

TEST_F(Input, EveryFileMayBeSavedInAnyUsualWay) {
    const std::string flags = "-i input -n-best-list - 5";
    write("input", sentence + "caf\xC3\xA9\n");
    const std::string expected = translate(flags, "");
    ASSERT_NE(expected.find("kissaten"), std::string::npos);
    for (const std::string name :
         {"input", "moses.ini", "phrase-table", "reordering-table", "lm.arpa"}) {
        const std::string clean = read(name);
        const std::string zipped = shell("gzip", clean).output;
        for (const std::string& variant :
             {"\xEF\xBB\xBF" + clean, replaced(clean, "\n", "\r\n"), replaced(clean, "\n", "\r"),
              replaced(clean, "\n", " \t\n"), clean.substr(0, clean.size() - 1),
              replaced(clean, "\xC3\xA9", "e\xCC\x81"), "\xFF\xFE" + widened(clean, 2, false),
              "\xFE\xFF" + widened(clean, 2, true), widened(clean, 2, false), zipped}) {
            write(name, variant);
            EXPECT_EQ(translate(flags, ""), expected) << name << ": " << quote(variant);
        }
        write(name, zipped.substr(0, zipped.size() - 9));
        EXPECT_TRUE(refused(decode(flags, ""), {name, "cut short"}));
        write(name, clean);
    }
}

TEST_F(Input, OtherEncodingsAreNamed) {
    EXPECT_TRUE(refused(decode("", sentence + "caf\xE9 x\n"), {"standard input:2", "UTF-8"}));
    EXPECT_TRUE(refused(decode("", std::string("ab \0c d\n", 8)), {"standard input:1", "NUL"}));
}

TEST_F(Input, NoBreakSpacesAreNamed) {
    const std::string space(no_break_space);
    EXPECT_TRUE(refused(decode("", sentence + repeated("eats" + space + "fish\n", 2)),
                        {"warning", ":2:", "no-break space"}, 0));
    replace("moses.ini", "LM= ", "LM=" + space);
    EXPECT_TRUE(refused(decode("", ""), {"no-break space"}));
}

TEST_F(Input, BlankLinesKeepTheirPlace) {
    EXPECT_EQ(translate("", "\n" + sentence + " \n"), "\n" + translation + "\n");
    EXPECT_EQ(translate("-inputtype 5", "\n"), "\n");
    EXPECT_EQ(translate(lattice_flags, "\n()\n"), "\n\n");
    EXPECT_EQ(translate("", ""), "");
    EXPECT_EQ(nbest("5", "\n").at(0).score, 0);
}

TEST_F(Input, AFormatIsNeverGuessed) {
    EXPECT_EQ(translate("-dl 0", "[]\n(((\n<wall/> a\n"), "[] \n((( \n<wall/> a \n");
}

TEST_F(Input, SizesPastTheLimitsAreRefused) {
    EXPECT_EQ(translate("-dl 0", repeated("a ", 1024)), repeated("a ", 1024) + "\n");
    EXPECT_TRUE(refused(decode("", repeated("a ", 5000)), {":1:", "5000 words", "1024"}));
    EXPECT_TRUE(refused(decode("", std::string(17 << 20, 'a')), {":1:", "16 MiB"}));
    EXPECT_TRUE(refused(decode(lattice_flags, "(" + repeated("(('a',1,1),),", 50000) + ")"),
                        {"50000 nodes", "4096"}));
    EXPECT_TRUE(refused(decode("-xml-input exclusive", repeated("<zone>", 5000)), {"nest"}));
    write("phrase-table", repeated("a ", 20) + "||| b ||| 1 1\n");
    EXPECT_TRUE(refused(decode(lattice_flags, "(" + repeated("(('a',1,1),('a',1,1),),", 40) + ")"),
                        {"limits"}));
}

TEST_F(Input, BadMarkupIsRefused) {
    for (const char* line : {"<zone> a", "a </zone>", "<zone></zone>", "a < b", "a < b > c"}) {
        EXPECT_TRUE(refused(decode("-xml-input exclusive", line), {":1:"})) << line;
    }
}

TEST_F(Input, BrokenLatticesGetLineAndColumn) {
    for (const auto& [line, cause] : std::vector<std::pair<std::string, std::string>>{
             {"((('a',1,1),)", "column 14: expected ,"},
             {"((('a',1,2),),)", "column 10: the hop leads past"},
             {"((('a',1,0),),)", "column 10: expected a whole number"},
             {"((('a',x,1),),)", "column 8: expected a probability"},
             {"((('a',1),),)", "num-input-features"},
             {"((('a,1,1),),)", "closing quote"},
             {"((),)", "no edges"}}) {
        EXPECT_TRUE(refused(decode(lattice_flags, "\n" + line), {":2:", cause}));
    }
}

TEST_F(Input, ALatticeWithOnePathIsASentence) {
    const auto plain = nbest("50", sentence);
    const auto lattice =
        nbest("50" + lattice_flags, "((('cat',1,1),),(('eats',1,1),),(('fish',1,1),),)");
    ASSERT_EQ(lattice.size(), plain.size());
    for (size_t i = 0; i < plain.size(); ++i) {
        EXPECT_EQ(lattice[i].text, plain[i].text);
        EXPECT_EQ(lattice[i].score, plain[i].score);
    }
}

TEST_F(Input, ReorderingCanSeeOriginalPositions) {
    const std::string lattice =
        "((('cat',1,pos=0,1),),(('eats',0.5,pos=1,1),('fish',0.5,pos=2,2),),"
        "(('fish',1,pos=2,2),),(('eats',1,pos=1,1),),)";
    const NBestEntry moved = nbest("1", sentence).at(0);
    ASSERT_EQ(moved.segmentation, "0=0-1 2=2-3 1=4");
    const NBestEntry seen = nbest("1 -dl 0 -original-positions" + lattice_flags, lattice).at(0);
    EXPECT_EQ(seen.segmentation, "0=0-1 1-2=2-3 3=4");
    EXPECT_EQ(seen.values("LR"), moved.values("LR"));
    EXPECT_EQ(seen.values("Distortion0").at(0), 0);
    EXPECT_NEAR(seen.values("In").at(0), -0.693147, 1e-5);
    EXPECT_NE(nbest("1 -dl 0" + lattice_flags, lattice).at(0).values("LR"), moved.values("LR"));
    EXPECT_TRUE(
        refused(decode("-original-positions" + lattice_flags, "((('a',1,1),),)"), {"pos=N"}));
}

}  // namespace
}  // namespace decoder::test
