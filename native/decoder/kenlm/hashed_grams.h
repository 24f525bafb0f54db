#pragma once

#include <span>

#include "kenlm/format.h"

namespace decoder::kenlm {

// The "probing" form: an array of the 1-grams, and a hash table for each higher order.
class HashedGrams {
public:
    HashedGrams(const Header& header, Parts& parts);

    uint32_t word_count() const { return word_count_; }
    uint32_t word_id(uint64_t word_hash) const;  // 0 for an unknown word

    float backoff(uint32_t word) const { return load<float>(unigram(word) + sizeof(float)); }
    // The history has the latest word first, and is shorter than the order.
    void match(uint32_t word, std::span<const uint32_t> history, Match& found) const;
    // These two concern only the n-gram of the word and all of a history that is not empty.
    bool may_hold(uint32_t word, std::span<const uint32_t> history) const;
    void prefetch(uint32_t word, std::span<const uint32_t> history) const;

    void list_pairs(PairSink& sink) const;
    // Reads every entry, and throws Damage at one that cannot be right.
    void verify() const;

private:
    // Linear probing from the hash modulo the size. A slot is a hash, or 0 if free, and a value.
    class Table {
    public:
        Table(Parts& parts, uint64_t entries, float slots_per_entry, size_t value_bytes);

        uint64_t size() const { return size_; }
        uint64_t hash_at(uint64_t place) const { return load<uint64_t>(slot(place)); }
        const char* value_at(uint64_t place) const { return slot(place) + sizeof(uint64_t); }
        const char* find(uint64_t hash) const;  // its value, or null
        // A search for what is not there mostly runs on into a second cache line.
        void prefetch(uint64_t hash) const {
            constexpr size_t cache_line = 64;
            __builtin_prefetch(slot(home_of(hash)));
            __builtin_prefetch(slot(home_of(hash)) + cache_line);
        }
        // Returns the number of entries.
        uint64_t verify_places() const;

    private:
        const char* slot(uint64_t place) const { return slots_ + place * slot_bytes_; }
        uint64_t home_of(uint64_t hash) const;

        size_t slot_bytes_;
        uint64_t size_;
        uint64_t reciprocal_;  // of the size, times 2^64
        const char* slots_;
    };

    const char* unigram(uint32_t word) const { return unigrams_ + word * value_bytes_; }
    static uint32_t read_word_count(const Header& header, Parts& parts);

    std::vector<uint64_t> counts_;
    size_t value_bytes_;  // below the highest order
    uint32_t word_count_;
    Table words_;
    const char* unigrams_;
    std::vector<Table> tables_;  // from the 2-grams on
};

}  // namespace decoder::kenlm
