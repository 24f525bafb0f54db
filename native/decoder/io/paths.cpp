#include "io/paths.h"

#include <sys/stat.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstdlib>

#include "base/error.h"

namespace decoder {

bool path_exists(const std::string& path) {
    struct stat status {};
    return stat(path.c_str(), &status) == 0;
}

bool is_regular_file(const std::string& path) {
    struct stat status {};
    return stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode);
}

uint64_t file_size(const std::string& path) {
    struct stat status {};
    return stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0;
}

std::string folder_of(const std::string& path) {
    const size_t slash = path.rfind('/');
    return slash == std::string::npos ? "." : path.substr(0, slash == 0 ? 1 : slash);
}

std::string real_path(const std::string& path) {
    std::array<char, PATH_MAX> real{};
    return realpath(path.c_str(), real.data()) != nullptr ? real.data() : path;
}

std::string resolve_path(const std::string& path, const std::string& fallback_folder) {
    if (path.empty() || path == "-") {
        return path;
    }
    const std::string fallback = path[0] == '/' ? path : cat(fallback_folder, "/", path);
    for (const std::string& candidate : {path, path + ".gz", fallback, fallback + ".gz"}) {
        if (path_exists(candidate)) {
            return candidate;
        }
    }
    return path;
}

std::string no_such_file(const std::string& path) {
    return cat(path, ": no such file", path.starts_with('/') ? "" : ", here or beside the ini");
}

void make_folders(const std::string& path) {
    if (path_exists(path)) {
        return;
    }
    if (folder_of(path) != path) {
        make_folders(folder_of(path));
    }
    if (mkdir(path.c_str(), 0777) != 0 && errno != EEXIST) {
        throw InputError(cat(path, ": the folder cannot be made: ", system_cause()));
    }
}

}  // namespace decoder
