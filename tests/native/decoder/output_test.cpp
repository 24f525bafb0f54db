#include <filesystem>

#include "base/error.h"
#include "support.h"

namespace decoder::test {
namespace {

using Output = Workspace;

TEST_F(Output, HasMosesFormats) {
    EXPECT_EQ(translate("", sentence), translation);
    EXPECT_EQ(translate("-t -print-id -start-translation-id 7 -print-alignment-info "
                        "-alignment-output-file links",
                        sentence),
              "7 neko ga |0-0| sakana o |2-2| taberu |1-1| ||| 0-0 2-2 1-4 \n");
    EXPECT_EQ(read("links"), "0-0 2-2 1-4 \n");
    EXPECT_EQ(
        translate(
            "-n-best-list - 1 -include-segmentation-in-n-best -print-alignment-info-in-n-best",
            "eats\n"),
        "0 ||| taberu  ||| LR= -1.60944 0 0 0 0 0 Distortion0= 0 LM= -4.83543 WordPenalty0= -1 "
        "PhrasePenalty0= 1 TM= -0.105361 -0.356675 ||| -2.37107 ||| 0=0 ||| 0-0 \n");
}

TEST_F(Output, ShowsWeightsInTheOrderOfTheList) {
    std::filesystem::remove(path("lm.arpa"));
    EXPECT_EQ(
        translate("-show-weights -weight-overwrite 'TM= x 1e30'", ""),
        "LR= 0.1 0.1 0.1 0.1 0.1 0.1\nDistortion0= 0.05\nLM= 0.5\n"
        "UnknownWordPenalty0 UNTUNEABLE\nWordPenalty0= -0.1\nPhrasePenalty0= 0.2\nTM= 0.2 1e30\n");
}

TEST_F(Output, UnknownWordsAreCopiedMarkedOrDropped) {
    EXPECT_EQ(translate("-dl 0", "dog 42\n"), "dog 42 \n");
    EXPECT_EQ(translate("-dl 0 -mark-unknown", "dog eats\n"), "UNKdog taberu \n");
    EXPECT_EQ(translate("-dl 0 -drop-unknown", "dog 42\n"), "42 \n");
    EXPECT_LT(nbest("1", "dog\n").at(0).score, -100);
}

TEST_F(Output, TheScoreStandsBeforeTheId) {
    EXPECT_EQ(translate("-print-id -output-hypo-score", sentence), "-0.787845 0 " + translation);
}

TEST_F(Output, AnUnknownWordMayKeepItsFactors) {
    EXPECT_EQ(translate("-dl 0 -input-factors 0 1 -report-all-factors", "eats|V dog|N dog|V\n"),
              "taberu dog|N|UNK|UNK dog|V|UNK|UNK \n");
}

TEST_F(Output, WordsKeepTheirBytes) {
    const std::string letter = "\xE0\xA7\x9F";  // NFC takes it apart
    const std::string score = translate("-output-hypo-score", sentence).substr(0, 10);
    write("phrase-table", replaced(read("phrase-table"), "neko", letter));
    write("reordering-table", replaced(read("reordering-table"), "neko", letter));
    write("lm.arpa", replaced(read("lm.arpa"), "neko", "\xE0\xA6\xAF\xE0\xA6\xBC"));
    const std::string expected = score + replaced(translation, "neko", letter);
    EXPECT_EQ(translate("-output-hypo-score", sentence), expected);
    translate("-binarize binary", "");
    EXPECT_EQ(shell("\"$decoder\" -f binary/moses.ini -output-hypo-score", sentence).output,
              expected);
    EXPECT_EQ(translate("-dl 0 -xml-input exclusive",
                        cat(letter, " <n translation=\"", letter, "\">a</n>")),
              cat(letter, " ", letter, " \n"));
}

TEST_F(Output, ThreadsChangeNothing) {
    std::string input;
    for (size_t i = 0; i < 300; ++i) {
        input += cat(repeated("fish cat eats ", i % 4), i % 7 == 0 ? "" : cat("w", i), "\n");
    }
    for (const std::string flags :
         {"-n-best-list - 5 distinct -s 9", "-search-algorithm 1 -cbp 20"}) {
        EXPECT_EQ(translate(flags + " -threads 4", input), translate(flags, input));
    }
}

TEST_F(Output, TheFirstBadLineStopsTheRunAndLeavesNoList) {
    write("list", "old");
    const std::string bad = repeated("a ", 2000) + "\n";
    const Outcome outcome =
        decode("-threads 3 -n-best-list list 5", repeated(sentence, 40) + bad + bad + sentence);
    EXPECT_TRUE(refused(outcome, {"standard input:41:"}));
    EXPECT_EQ(outcome.output, repeated(translation, 40));
    EXPECT_EQ(shell("cat list*").output, "old");
}

TEST_F(Output, AFullDiskLeavesNoList) {
    if (!std::filesystem::exists("/dev/full")) {
        GTEST_SKIP() << "there is no /dev/full";
    }
    EXPECT_TRUE(refused(decode(">/dev/full", sentence), {"standard output", "No space"}));
    write("input", repeated(sentence, 10));
    EXPECT_TRUE(
        refused(shell("ulimit -f 2; \"$decoder\" -f moses.ini -v 0 -i input -n-best-list list 50"),
                {"list: cannot be written"}));
    EXPECT_NE(shell("ls list*").exit_code, 0);
}

TEST_F(Output, AClosedPipeEndsAnEndlessInput) {
    const Outcome outcome = shell(
        "yes eats 2>/dev/null | \"$decoder\" -f moses.ini -v 0 -threads 2 -n-best-list list 1 | "
        "head -1");
    EXPECT_EQ(outcome.output, "taberu \n");
    EXPECT_TRUE(refused(outcome, {"Broken pipe"}, 0));
    EXPECT_NE(shell("ls list*").exit_code, 0);
}

TEST_F(Output, EachLineIsAnsweredAtOnceAndAKillLeavesNoList) {
    // TSan holds a signal back from a thread that waits for a lock. Ending the input frees it.
    const Outcome outcome = shell(
        "mkfifo in out; \"$decoder\" -f moses.ini -threads 2 -n-best-list list 1 <in >out & "
        "exec 3>in 4<out; echo eats >&3; head -1 <&4; ls list* | wc -l | tr -d ' '; kill $!; "
        "exec 3>&-; wait; ls list*");
    EXPECT_EQ(outcome.output, "taberu \n1\n");
}

TEST_F(Output, AListMayBeCompressed) {
    translate("-n-best-list list.gz 3", sentence);
    EXPECT_EQ(shell("gzip -dc list.gz").output, translate("-n-best-list - 3", sentence));
}

}  // namespace
}  // namespace decoder::test
