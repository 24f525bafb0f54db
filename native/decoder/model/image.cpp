// The file is a Header, then its sections, each padded to a multiple of 64 bytes.
#include "model/image.h"

#include <zlib.h>

#include <array>
#include <bit>
#include <cstddef>
#include <cstring>

#include "base/progress.h"
#include "io/mapped_file.h"
#include "io/output_file.h"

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

// Hands over the bytes in pieces, so that a meter can follow.
template <class Use>
void in_pieces(std::string_view bytes, const Use& use) {
    constexpr size_t piece_bytes = size_t{4} << 20;
    for (size_t start = 0; start < bytes.size(); start += piece_bytes) {
        const std::string_view piece = bytes.substr(start, piece_bytes);
        use(piece);
        Meter::count_bytes(piece.size());
    }
}

uint32_t checksum(uint32_t so_far, std::string_view bytes) {
    in_pieces(bytes, [&](std::string_view piece) {
        so_far = crc32_z(so_far, reinterpret_cast<const Bytef*>(piece.data()), piece.size());
    });
    return so_far;
}

const char* kind_name(ImageKind kind) {
    return kind == ImageKind::phrase_table       ? "phrase table"
           : kind == ImageKind::reordering_table ? "reordering table"
                                                 : "language model";
}

}  // namespace

bool Image::is_binary(const std::string& path) {
    return file_starts_with(path, {magic.data(), magic.size()});
}

Image Image::map(ImageKind kind, const std::string& path, bool verify_checksum) {
    Image image(kind, path);
    const auto [owner, file] = map_file(path);
    image.owners_.push_back(owner);
    Header header{};
    if (file.size() < sizeof header) {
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
        in_pieces(bytes, [&](std::string_view piece) { file.write(piece); });
        file.write(padding(bytes.size()));
    }
    file.commit();
}

uint64_t Image::bytes() const {
    uint64_t total = 0;
    for (const std::string_view section : sections_) {
        total += section.size();
    }
    return total;
}

InputError Image::damaged(std::string_view cause) const {
    return InputError(
        cat(path_, ": the binary model is damaged: ", cause, "; write it again with -binarize"));
}

}  // namespace decoder
