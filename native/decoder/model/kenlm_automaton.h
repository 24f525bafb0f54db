#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "model/language_model.h"

namespace decoder {

namespace kenlm {
class Model;
}  // namespace kenlm

// A KenLM file as an automaton like LanguageModel, whose methods it shares. The file numbers no
// contexts, so this numbers them as one thread meets them: 0 is the empty one, a single word has
// its id plus 1, and longer ones follow.
class KenlmAutomaton {
public:
    explicit KenlmAutomaton(const kenlm::Model& model);

    const LanguageModel::Meta& meta() const { return meta_; }
    PairFilter pairs() const;
    // The file has the bytes of the text that it was made from, so the spelling is tried first.
    uint32_t word_id(std::string_view word, std::string_view spelling) const;

    LanguageModel::Tail tail(uint32_t state) const;
    float advance(uint32_t& state, uint32_t word);
    float advance(uint32_t& state, std::span<const LmWord> words);
    // The score of each word of a phrase with nothing before it. This numbers no state.
    void score_alone(std::span<const uint32_t> words, std::span<float> scores) const;
    float ceiling(uint32_t state, uint32_t word) const;

    bool is_full() const;
    // Ends the life of all states of more than one word.
    void forget();

private:
    struct History;

    size_t length_of(uint32_t state) const;
    void spell_out(uint32_t state, History& history) const;
    uint32_t state_of(const History& history);
    float step(History& history, uint32_t word) const;
    void prefetch_state(const History& history, uint32_t word) const;

    const kenlm::Model& model_;
    LanguageModel::Meta meta_;
    uint32_t first_long_state_;
    size_t stride_;
    // For each longer state: its length, and room for each word with its back-off.
    std::vector<uint32_t> records_;
    uint32_t record_count_ = 0;
    ProbingBuilder<RangeSlot> record_by_hash_;
};

}  // namespace decoder
