#pragma once

#include <string>
#include <unordered_map>

#include "model/system.h"
#include "options/target.h"

namespace decoder {

// The targets of the source phrases that one thread has met, cut to table-limit under the weights
// of this run. They last until forget().
class PhraseCache {
public:
    struct Lookup {
        std::vector<Target> targets;
        bool is_prefix = false;  // of some source phrase in a table, itself included
    };

    explicit PhraseCache(const System& system) : system_(system) {}

    const Lookup& find(uint64_t source_hash);
    const Target& unknown(const std::string& word);

    bool is_full() const;
    void forget();

private:
    void add_best(const Loaded<PhraseTable>& table, const RangeSlot& entries, Lookup& lookup);
    float fixed_score(const PhraseEntry& entry, const Feature* table) const;
    float lm_estimate(const PhraseEntry& entry) const;
    Target prepare(uint64_t source_hash, const PhraseEntry& entry, const Feature* table);
    void add_lm_words(Target& target) const;
    void add_reordering(Target& target, uint64_t pair_source, uint64_t pair_target) const;

    const System& system_;
    const Lookup nothing_;
    std::unordered_map<uint64_t, Lookup> phrases_;
    std::unordered_map<std::string, Target> unknown_words_;  // by word and a space
    uint32_t target_count_ = 0;
};

}  // namespace decoder
