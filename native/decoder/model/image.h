#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"

namespace decoder {

enum class ImageKind : uint32_t { phrase_table = 1, reordering_table = 2, language_model = 3 };

// A model as a few flat arrays. A text loader builds them and a binary file maps them, so the
// decoder has one representation for both.
class Image {
public:
    Image(ImageKind kind, std::string path) : kind_(kind), path_(std::move(path)) {}

    static bool is_binary(const std::string& path);
    static Image map(ImageKind kind, const std::string& path, bool verify_checksum);
    void write(const std::string& path) const;

    const std::string& path() const { return path_; }
    size_t section_count() const { return sections_.size(); }
    uint64_t bytes() const;

    template <class T>
    void add(std::vector<T> items) {
        const auto owner = std::make_shared<const std::vector<T>>(std::move(items));
        sections_.emplace_back(reinterpret_cast<const char*>(owner->data()),
                               owner->size() * sizeof(T));
        owners_.push_back(owner);
    }

    template <class T>
    std::span<const T> section(size_t index, size_t least_count = 0) const {
        if (index >= sections_.size() || sections_[index].size() < least_count * sizeof(T)) {
            throw damaged("an array is missing");
        }
        const std::string_view bytes = sections_[index];
        return {reinterpret_cast<const T*>(bytes.data()), bytes.size() / sizeof(T)};
    }

private:
    InputError damaged(std::string_view cause) const;

    ImageKind kind_;
    std::string path_;
    std::vector<std::string_view> sections_;
    std::vector<std::shared_ptr<const void>> owners_;
};

}  // namespace decoder
