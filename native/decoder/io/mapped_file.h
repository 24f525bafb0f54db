#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace decoder {

// A file in memory, to be read. The bytes last as long as any copy of the owner.
struct MappedFile {
    std::shared_ptr<const void> owner;
    std::string_view bytes;
};

MappedFile map_file(const std::string& path);

// False for anything but a regular file, since peeking into a pipe would eat its first bytes.
bool file_starts_with(const std::string& path, std::string_view head);

}  // namespace decoder
