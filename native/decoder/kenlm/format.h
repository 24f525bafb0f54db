// What the two forms of a KenLM binary file share. The file is a header, a map from the hashes of
// words to ids, the n-grams order by order, and perhaps the words' text. An n-gram is found from
// its last word backwards. All numbers are little-endian, and scores are logarithms to base 10.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "base/limits.h"

namespace decoder::kenlm {

// Nothing in the file can be trusted to be aligned.
template <class T>
T load(const char* at) {
    T value;
    std::memcpy(&value, at, sizeof value);
    return value;
}

// Hands out the parts of a file one after another, and never more than the file has.
class Parts {
public:
    Parts(std::string path, std::string_view bytes) : path_(std::move(path)), bytes_(bytes) {}

    const char* take(uint64_t count, uint64_t bytes_each = 1);
    template <class T>
    T take_value() {
        return load<T>(take(sizeof(T)));
    }
    // Refuses a part of the format that has another version than we read.
    void expect_version(std::string_view part, uint64_t found, uint64_t wanted) const;

    size_t offset() const { return offset_; }
    std::string_view rest() const { return bytes_.substr(offset_); }

private:
    std::string path_;
    std::string_view bytes_;
    size_t offset_ = 0;
};

// Thrown where the file's name is not at hand.
struct Damage {
    std::string cause;
};

struct Header {
    bool is_trie;
    bool has_rest_costs;  // estimates for the start of a phrase, which change no score
    bool is_quantized;
    bool has_short_pointers;
    bool has_word_text;
    float slots_per_entry;
    std::vector<uint64_t> counts;  // of the 1-grams, the 2-grams, and so on
};

constexpr std::string_view file_start = "mmap lm ";

Header read_header(Parts& parts);

// MurmurHash64A with seed 0.
uint64_t hash_word(std::string_view word);

// The hash of an n-gram starts as the id of its last word, and takes in each earlier word thus.
constexpr uint64_t later_words_factor = 8978948897894561157U;
constexpr uint64_t earlier_word_factor = 17894857484156487943U;
inline uint64_t hash_with_earlier(uint64_t later_words, uint32_t word) {
    return (later_words * later_words_factor) ^ ((uint64_t{word} + 1) * earlier_word_factor);
}

inline uint64_t hash_of(uint32_t word, std::span<const uint32_t> history) {
    uint64_t hash = word;
    for (const uint32_t earlier : history) {
        hash = hash_with_earlier(hash, earlier);
    }
    return hash;
}

constexpr uint32_t float_sign = 0x80000000U;

// The longest n-gram that ends in some word and goes back along its history.
struct Match {
    size_t length;
    float score;
    bool has_longer;  // some n-gram has a further word in front
    // Of its last word, its last two, and so on. -0 marks one that no word ever follows.
    std::array<float, limits::lm_order> backoffs;
};

// Takes note of each 2-gram, as the model is opened.
class PairSink {
public:
    virtual void add(uint64_t hash, float backoff) = 0;

protected:
    ~PairSink() = default;
};

// Throws Damage unless these could be the score and back-off of an n-gram.
void check_values(float score, float backoff);

}  // namespace decoder::kenlm
