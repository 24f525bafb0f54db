// The file is a Header, then its sections, each padded to a multiple of 64 bytes.
#include "model/image.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>
#include <zlib.h>

#include <array>
#include <bit>
#include <cstddef>
#include <cstring>

#include "io/output_file.h"
#include "io/paths.h"

namespace decoder {
namespace {

static_assert(std::endian::native == std::endian::little, "binary models are little-endian");

using Magic = std::array<char, 8>;
constexpr Magic magic = {'\x89', 'T', 'R', 'D', 'E', 'C', '\r', '\n'};
constexpr uint32_t format_version = 1;
constexpr size_t alignment = 64;

struct Header {
    Magic magic;
    uint32_t version;
    uint32_t checksum;  // CRC-32 of every later byte of the file
    ImageKind kind;
    uint32_t section_count;
    std::array<uint64_t, 13> section_bytes;
};
static_assert(sizeof(Header) == 2 * alignment);

std::string_view padding(size_t size) {
    static constexpr std::array<char, alignment> zeros{};
    return {zeros.data(), (alignment - size % alignment) % alignment};
}

uint32_t checksum(uint32_t so_far, std::string_view bytes) {
    return bytes.empty()
               ? so_far
               : crc32_z(so_far, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

const char* kind_name(ImageKind kind) {
    return kind == ImageKind::phrase_table       ? "phrase table"
           : kind == ImageKind::reordering_table ? "reordering table"
                                                 : "language model";
}

std::shared_ptr<const void> map_file(const std::string& path, size_t& size) {
    const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    size = lseek(descriptor, 0, SEEK_END);
    void* start = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    const std::string cause = system_cause();
    close(descriptor);
    if (start == MAP_FAILED) {  // NOLINT(performance-no-int-to-ptr): POSIX defines it so
        throw InputError(cat(path, ": cannot be mapped: ", cause));
    }
    return {start, [size](void* mapped) { munmap(mapped, size); }};
}

}  // namespace

bool Image::is_binary(const std::string& path) {
    // Peeking into a pipe would eat its first bytes.
    const int descriptor = is_regular_file(path) ? open(path.c_str(), O_RDONLY | O_CLOEXEC) : -1;
    if (descriptor < 0) {
        return false;
    }
    Magic head{};
    const bool found = read(descriptor, head.data(), head.size()) > 0 && head == magic;
    close(descriptor);
    if (std::string_view(head.data(), head.size()) == "mmap lm ") {
        throw InputError(cat(path, ": KenLM's binary format is not supported; give the ARPA file"));
    }
    return found;
}

Image Image::map(ImageKind kind, const std::string& path, bool verify_checksum) {
    Image image(kind, path);
    size_t size = 0;
    image.owners_.push_back(map_file(path, size));
    const std::string_view file(static_cast<const char*>(image.owners_[0].get()), size);
    Header header{};
    if (size < sizeof header) {
        throw image.damaged("it is cut short");
    }
    std::memcpy(&header, file.data(), sizeof header);
    if (header.version != format_version) {
        throw InputError(cat(path, ": the binary model has format version ", header.version,
                             ", and this decoder reads version ", format_version));
    }
    std::string_view rest = file.substr(sizeof header);
    for (size_t i = 0; i < header.section_count && i < header.section_bytes.size(); ++i) {
        const size_t bytes = header.section_bytes[i];
        if (bytes > rest.size() || bytes + padding(bytes).size() > rest.size()) {
            throw image.damaged("it is cut short");
        }
        image.sections_.push_back(rest.substr(0, bytes));
        rest.remove_prefix(bytes + padding(bytes).size());
    }
    if (!rest.empty()) {
        throw image.damaged("it is longer than its header says");
    }
    if (verify_checksum && checksum(0, file.substr(offsetof(Header, kind))) != header.checksum) {
        throw image.damaged("its checksum is wrong");
    }
    if (header.kind != kind) {
        throw InputError(
            cat(path, ": holds a ", kind_name(header.kind), ", not a ", kind_name(kind)));
    }
    return image;
}

void Image::write(const std::string& path) const {
    Header header{magic, format_version, 0, kind_, static_cast<uint32_t>(sections_.size()), {}};
    for (size_t i = 0; i < sections_.size(); ++i) {
        header.section_bytes.at(i) = sections_[i].size();
    }
    const std::string_view header_bytes(reinterpret_cast<const char*>(&header), sizeof header);
    header.checksum = checksum(0, header_bytes.substr(offsetof(Header, kind)));
    for (const std::string_view bytes : sections_) {
        header.checksum = checksum(checksum(header.checksum, bytes), padding(bytes.size()));
    }
    OutputFile file(path);
    file.write(header_bytes);
    for (const std::string_view bytes : sections_) {
        file.write(bytes);
        file.write(padding(bytes.size()));
    }
    file.commit();
}

InputError Image::damaged(std::string_view cause) const {
    return InputError(
        cat(path_, ": the binary model is damaged: ", cause, "; write it again with -binarize"));
}

}  // namespace decoder
