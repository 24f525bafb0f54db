#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "model/language_model.h"

namespace decoder {

namespace kenlm {
class Model;
struct Match;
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
    float ceiling(uint32_t state, uint32_t word) const;

    bool is_full() const;
    // Ends the life of all states of more than one word.
    void forget();

private:
    // The words of a state, latest first, and the back-offs of its last word, its last two, ...
    class History;

    void prefetch(const History& history, uint32_t word) const;
    float score(const History& history, uint32_t word, kenlm::Match& found) const;
    uint32_t state_of(const History& history, uint32_t word, const kenlm::Match& found,
                      size_t length);

    const kenlm::Model& model_;
    LanguageModel::Meta meta_;
    uint32_t first_long_state_;
    size_t stride_;
    // For each longer state: its length, room for its words, and room for its back-offs.
    std::vector<uint32_t> records_;
    uint32_t record_count_ = 0;
    ProbingBuilder<RangeSlot> record_by_hash_;
};

}  // namespace decoder
