#pragma once

#include <memory>
#include <variant>

#include "io/mapped_file.h"
#include "kenlm/hashed_grams.h"
#include "kenlm/packed_grams.h"

namespace decoder::kenlm {

// A file of KenLM's build_binary, mapped and read where it lies. Immutable, so threads share it.
class Model {
public:
    static bool is_binary(const std::string& path) { return file_starts_with(path, file_start); }

    // The file has no checksum. With verify, all of it is read for what cannot be right. Without, a
    // damaged file gives wrong scores, but is never read outside its bounds.
    static std::shared_ptr<const Model> open(const std::string& path, bool verify);

    // Calls work with the n-grams, in whichever form they have.
    template <class Work>
    decltype(auto) with_grams(const Work& work) const {
        const auto* hashed = std::get_if<HashedGrams>(&grams_);
        return hashed != nullptr ? work(*hashed) : work(*std::get_if<PackedGrams>(&grams_));
    }

    size_t order() const { return order_; }
    uint32_t word_count() const;
    uint32_t word_id(std::string_view word) const;  // 0 for an unknown word

    // The words of a KeyFilter that holds the hash of each 2-gram.
    std::span<const uint64_t> pair_filter() const { return pair_filter_; }
    // Among the 1-grams and 2-grams, and at least 0.
    float highest_backoff() const { return highest_backoff_; }

private:
    Model(MappedFile file, const Header& header, Parts& parts);
    void check_word_text(std::string_view text, bool verify) const;
    void summarize_pairs(uint64_t pair_count);

    MappedFile file_;
    size_t order_;
    std::variant<HashedGrams, PackedGrams> grams_;
    std::vector<uint64_t> pair_filter_;
    float highest_backoff_ = 0;
};

}  // namespace decoder::kenlm
