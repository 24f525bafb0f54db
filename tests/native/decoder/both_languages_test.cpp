// The cases that BothLanguagesTests.cs puts to the C# library.
#include <fstream>
#include <map>

#include "base/text.h"
#include "config/config.h"
#include "input/source.h"
#include "support.h"

namespace decoder::test {
namespace {

using BothLanguages = Workspace;
// The lines of each field, each with its newline.
using Case = std::map<std::string, std::string>;

std::vector<Case> read_cases(const std::string& name) {
    std::vector<Case> cases(1);
    std::ifstream file(DECODER_FIXTURES "/../both-languages/" + name);
    for (std::string line; std::getline(file, line);) {
        if (line.empty() && !cases.back().empty()) {
            cases.emplace_back();
        } else if (!line.empty() && !line.starts_with('#')) {
            std::string_view rest = line;
            const std::string field(next_field(rest, ":"));
            cases.back()[field] += replaced(std::string(trim(rest)), "\\t", "\t") + "\n";
        }
    }
    return cases;
}

std::string describe(const Feature& feature) {
    std::string text = feature.name;
    for (size_t i = 0; i < feature.count; ++i) {
        const std::string weight = exact_text(feature.weights[i]);
        text += feature.tuneable && feature.tuneable_components[i] ? cat(" ", weight)
                                                                   : cat(" (", weight, ")");
    }
    return text;
}

std::string line_of(const Strings& items, const std::string& separator) {
    std::string line;
    for (const std::string& item : items) {
        line += (line.empty() ? "" : separator) + item;
    }
    return line.empty() ? line : line + "\n";
}

TEST_F(BothLanguages, InputLines) {
    for (Case& fields : read_cases("input-lines.txt")) {
        SCOPED_TRACE(fields.at("line"));
        const Options options{Settings(split_words(replaced(fields["flags"], "\n", "")))};
        try {
            const Source source = parse_input(replaced(fields["line"], "\n", ""), options.input);
            EXPECT_EQ(line_of(source.words(), " "), fields["words"]);
            EXPECT_EQ(line_of({source.tree}, ""), fields["tree"]);
        } catch (const InputError& error) {
            EXPECT_TRUE(cat(error.what(), "\n").ends_with(fields.at("refused"))) << error.what();
        }
    }
}

TEST_F(BothLanguages, Inis) {
    for (Case& fields : read_cases("moses-ini.txt")) {
        write("ini", cat(fields["ini"], "[feature]\nPhraseDictionaryMemory name=TM num-features=4 ",
                         "path=table\n[weight]\n", fields["then"]));
        SCOPED_TRACE(read("ini"));
        try {
            const decoder::Config config{Settings(Strings{"-f", path("ini")})};
            Strings features;
            for (const Feature& feature : config.features) {
                features.push_back(describe(feature));
            }
            EXPECT_EQ(line_of(features, ", "), fields["reads"]);
        } catch (const InputError& error) {
            const std::string message = error.what();
            ASSERT_TRUE(fields.contains("refused")) << message;
            std::string_view expected = fields["refused"];
            EXPECT_TRUE(message.starts_with(cat(path("ini"), ":", next_word(expected), ": ")))
                << message;
            EXPECT_NE(message.find(trim(next_field(expected, "\n"))), std::string::npos) << message;
        }
    }
}

}  // namespace
}  // namespace decoder::test
