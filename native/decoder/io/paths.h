#pragma once

#include <cstdint>
#include <string>

namespace decoder {

bool path_exists(const std::string& path);
bool is_regular_file(const std::string& path);
uint64_t file_size(const std::string& path);  // 0 for anything but a regular file
std::string folder_of(const std::string& path);

// Without links or dots. A path that does not exist comes back unchanged.
std::string real_path(const std::string& path);

// Tries the working directory and then the fallback folder, each also with ".gz" appended.
std::string resolve_path(const std::string& path, const std::string& fallback_folder);

// The message for a path that resolve_path did not find.
std::string no_such_file(const std::string& path);

void make_folders(const std::string& path);

}  // namespace decoder
