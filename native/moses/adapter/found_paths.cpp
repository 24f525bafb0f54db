#include "found_paths.h"

#include <algorithm>
#include <fstream>
#include <set>
#include <sstream>
#include <vector>

#include "binary_magic.h"
#include "ini_folder.h"
#include "messages.h"
#include "moses/StaticData.h"
#include "path_keys.h"

namespace treeorder {
namespace moses {
namespace {

std::string first_value(const std::string& name) {
    const Moses::PARAM_VEC* values = Moses::StaticData::Instance().GetParameter().GetParam(name);
    return values == nullptr || values->empty() ? std::string() : values->front();
}

void forward_message(const std::string& message, bool is_warning) {
    report((is_warning ? "warning: " : "") + message);
}

// Moses would take such a file for text, and fail with a message that does not name the cause.
void refuse_binary_model(const std::string& path) {
    BinaryMagic start{};
    // Reading from a pipe would take its first bytes from Moses.
    if (is_regular_file(path)) {
        std::ifstream(path, std::ios::binary).read(start.data(), start.size());
    }
    if (start == binary_magic) {
        fail(path +
             ": only treeorder-decoder reads this binary model. Use the for-moses.ini that " +
             "'treeorder improve' writes, or name the text file that the model was made from");
    }
}

class Ini {
public:
    Ini() : folder_(first_value("config"), forward_message) {
        // Moses has read the file already, and a pipe cannot be read again.
        if (is_regular_file(first_value("config"))) {
            read(first_value("config"));
        }
        const std::string weights = first_value("weight-file");
        const std::string found = folder_.locate(weights, words_.count(weights) == 0);
        if (found != weights) {
            Moses::StaticData::InstanceNonConst().GetParameter()->OverwriteParam("weight-file",
                                                                                 {found});
        }
    }

    const IniFolder& folder() const { return folder_; }

    // Resolves the paths in one key=value word of a feature line.
    std::string with_found_paths(const std::string& type, const std::string& word) const {
        static const std::vector<std::string> our_types = feature_types();
        const bool is_ours = std::count(our_types.begin(), our_types.end(), type) > 0;
        const size_t equals = word.find('=');
        const std::string key = word.substr(0, equals);
        if (equals == std::string::npos || !(is_ours ? takes_paths(type, key) : key == "path")) {
            return word;
        }
        const bool is_from_flag = words_.count(word) == 0;
        const char separator = is_ours || type == "ConstrainedDecoding" ? ',' : '\n';
        std::istringstream paths(word.substr(equals + 1));
        std::string result;
        for (std::string path; std::getline(paths, path, separator);) {
            const std::string found = folder_.locate(path, is_from_flag);
            refuse_binary_model(found);
            result += result.empty() ? key + "=" : ",";
            result += is_ours ? folder_.library_path(path, IniFolder::file_at(found))
                              : nameable(found, separator == ',');
        }
        return result.empty() ? word : result;
    }

private:
    static std::string nameable(const std::string& path, bool is_in_list) {
        for (const std::string& name : {path, path_from(".", path), absolute_path(path)}) {
            if (is_valid_in_ini(name, is_in_list)) {
                return name;
            }
        }
        fail(path + ": Moses cannot take a path with a space or '#'; run it in the ini's folder");
    }

    void read(const std::string& path) {
        std::ifstream file(path);
        for (std::string line; std::getline(file, line);) {
            folder_.read_line(line);
            std::istringstream words(line.substr(0, line.find('#')));
            for (std::string word; words >> word;) {
                words_.insert(word);
            }
        }
    }

    IniFolder folder_;
    std::set<std::string> words_;  // the ini's words; any other came from the command line
};

const Ini& ini() {
    static const Ini read_once;
    return read_once;
}

}  // namespace

std::string with_found_paths(const std::string& type, const std::string& line) {
    std::istringstream words(line);
    std::string result;
    for (std::string word; words >> word;) {
        result += (result.empty() ? "" : " ") + ini().with_found_paths(type, word);
    }
    return result;
}

std::string library_folder() { return ini().folder().library_folder(); }

}  // namespace moses
}  // namespace treeorder
