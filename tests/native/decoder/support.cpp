#include "support.h"

#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "base/error.h"
#include "base/text.h"

namespace decoder::test {

namespace fs = std::filesystem;

std::vector<double> NBestEntry::values(const std::string& label) const {
    std::vector<double> numbers;
    bool wanted = false;
    for (const std::string& word : split_words(features)) {
        if (word.ends_with('=')) {
            wanted = label.empty() || word == label + "=";
        } else if (wanted) {
            numbers.push_back(std::stod(word));
        }
    }
    return numbers;
}

Workspace::Workspace() : root_(fs::temp_directory_path() / "treeorder-XXXXXX") {
    if (mkdtemp(root_.data()) == nullptr) {
        throw std::runtime_error("no temporary folder");
    }
    restore();
}

Workspace::~Workspace() {
    std::error_code ignored;
    fs::remove_all(root_, ignored);
}

void Workspace::restore() const {
    fs::copy(DECODER_FIXTURES "/text", root_,
             fs::copy_options::recursive | fs::copy_options::overwrite_existing);
}

std::string Workspace::read(const std::string& name) const {
    std::ostringstream bytes;
    bytes << std::ifstream(path(name), std::ios::binary).rdbuf();
    return bytes.str();
}

void Workspace::write(const std::string& name, const std::string& bytes) const {
    std::ofstream(path(name), std::ios::binary) << bytes;
}

void Workspace::replace(const std::string& name, const std::string& old,
                        const std::string& fresh) const {
    std::string text = read(name);
    write(name, text.replace(text.find(old), old.size(), fresh));
}

Outcome Workspace::shell(const std::string& command, const std::string& input) const {
    write("stdin", input);
    const int status = std::system(cat("cd '", root_, "' && decoder='" DECODER_PROGRAM "' && (",
                                       command, ") <stdin >stdout 2>stderr")
                                       .c_str());
    return {WEXITSTATUS(status), read("stdout"), read("stderr")};
}

Outcome Workspace::decode(const std::string& flags, const std::string& input) const {
    return shell("\"$decoder\" -f moses.ini -v 0 " + flags, input);
}

std::string Workspace::translate(const std::string& flags, const std::string& input) const {
    const Outcome outcome = decode(flags, input);
    EXPECT_EQ(outcome.exit_code, 0) << flags << "\n" << outcome.error;
    return outcome.output;
}

std::vector<NBestEntry> Workspace::nbest(const std::string& size_and_flags,
                                         const std::string& input) const {
    const std::string flags = "-include-segmentation-in-n-best -n-best-list - " + size_and_flags;
    std::vector<NBestEntry> entries;
    for (const std::string& line : split(translate(flags, input), "\n")) {
        const Strings fields = split(line + " ", " |||");
        entries.push_back({std::string(trim(fields.at(1))), fields.at(2), std::stod(fields.at(3)),
                           std::string(trim(fields.at(4)))});
    }
    return entries;
}

testing::AssertionResult refused(const Outcome& outcome, const Strings& parts, int exit_code) {
    const auto holds = [&](const std::string& part) {
        return outcome.error.find(part) != std::string::npos;
    };
    if (outcome.exit_code == exit_code && split(outcome.error, "\n").size() == 1 &&
        std::all_of(parts.begin(), parts.end(), holds)) {
        return testing::AssertionSuccess();
    }
    return testing::AssertionFailure()
           << "exit code " << outcome.exit_code << ": " << outcome.error;
}

std::string replaced(std::string text, const std::string& old, const std::string& fresh) {
    for (size_t at = text.find(old); at != std::string::npos;
         at = text.find(old, at + fresh.size())) {
        text.replace(at, old.size(), fresh);
    }
    return text;
}

std::string repeated(const std::string& text, size_t count) {
    std::string all;
    for (size_t i = 0; i < count; ++i) {
        all += text;
    }
    return all;
}

}  // namespace decoder::test
