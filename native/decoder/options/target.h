#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "config/feature.h"
#include "model/language_model.h"
#include "model/phrase_table.h"

namespace decoder {

// The orientation of one step, for phrase-based models and for hierarchical ones.
struct Turn {
    Orientation phrase = monotone;
    Orientation block = monotone;

    static constexpr size_t count = orientation_count * orientation_count;
    size_t index() const { return phrase * orientation_count + block; }
};

// Weighted reordering scores of one direction, summed over the models of each kind.
struct TurnScores {
    std::array<float, orientation_count> phrase{};
    std::array<float, orientation_count> block{};

    float of(Turn turn) const { return phrase[turn.phrase] + block[turn.block]; }
};

// A polynomial hash of a word sequence, so that those of two parts give that of the whole.
struct TextKey {
    uint64_t value = 0;
    uint64_t power = 1;

    uint64_t after(uint64_t prefix) const { return prefix * power + value; }
};

// A phrase pair with all that can be known of it outside a sentence. Scores are weighted.
struct Target {
    TurnScores forward;
    uint64_t forward_key = 0;  // equal where forward is
    uint32_t serial = 0;       // one for each target in a PhraseCache, from 1
    float fixed = 0;           // table scores and penalties
    float lm_estimate = 0;     // without context
    float lm_ceiling = 0;      // in the best context
    TurnScores backward;
    TextKey text_key;

    PhraseEntry entry;
    std::string_view further_factors;           // printed after an unknown word
    const Feature* table = nullptr;             // null for an unknown word
    std::vector<LmWord> lm_words;               // model after model
    std::vector<const float*> reordering_rows;  // for each model; null where it has no scores
};

}  // namespace decoder
