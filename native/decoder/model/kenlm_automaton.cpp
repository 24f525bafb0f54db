#include "model/kenlm_automaton.h"

#include <algorithm>
#include <bit>

#include "kenlm/model.h"

namespace decoder {
namespace {

constexpr size_t most_long_states = size_t{1} << 19;  // about 30 MB at order 5

// As for ARPA files. This also keeps what a damaged file holds from spoiling the search.
float natural_log(float log10) {
    const float bounded = log10 >= -limits::largest_log10 ? log10 : -limits::largest_log10;
    return std::min(bounded, limits::largest_log10) * ln10;
}

bool can_be_followed(float backoff) {
    return std::bit_cast<uint32_t>(backoff) != kenlm::float_sign;
}

// As in the file's own tables, n-grams with one hash are taken for one. 0 marks a free slot.
uint64_t state_key(uint64_t hash) { return hash == 0 ? 1 : hash; }

}  // namespace

class KenlmAutomaton::History {
public:
    History(const KenlmAutomaton& automaton, uint32_t state) {
        if (state >= automaton.first_long_state_) {
            const uint32_t* record =
                &automaton.records_[(state - automaton.first_long_state_) * automaton.stride_];
            words_ = {record + 1, record[0]};
            backoffs_ = record + automaton.meta_.order;
        } else if (state != 0) {
            only_word_ = state - 1;
            only_backoff_ = std::bit_cast<uint32_t>(natural_log(automaton.model_.with_grams(
                [&](const auto& grams) { return grams.backoff(only_word_); })));
            words_ = {&only_word_, 1};
        }
    }
    History(const History&) = delete;
    History& operator=(const History&) = delete;

    std::span<const uint32_t> words() const { return words_; }

    // The cost of giving up all but so many of the words.
    float backoff_to(size_t kept) const {
        float sum = 0;
        for (size_t i = words_.size(); i > kept; --i) {
            sum += std::bit_cast<float>(backoffs_[i - 1]);
        }
        return sum;
    }

private:
    uint32_t only_word_ = 0;
    uint32_t only_backoff_ = 0;
    std::span<const uint32_t> words_;
    const uint32_t* backoffs_ = &only_backoff_;
};

KenlmAutomaton::KenlmAutomaton(const kenlm::Model& model)
    : model_(model),
      meta_{},
      first_long_state_(model.word_count() + 1),
      stride_(2 * model.order() - 1),
      records_(stride_) {
    meta_.order = model.order();
    meta_.start_state = model.word_id("<s>") + 1;
    meta_.end_word = model.word_id("</s>");
    meta_.suffix_closed = 1;  // build_binary fills any gaps
    meta_.slack = natural_log(model.highest_backoff()) * static_cast<float>(model.order() - 1);
}

PairFilter KenlmAutomaton::pairs() const {
    return {KeyFilter(model_.pair_filter()), kenlm::earlier_word_factor, kenlm::later_words_factor};
}

uint32_t KenlmAutomaton::word_id(std::string_view word, std::string_view spelling) const {
    const uint32_t id = model_.word_id(spelling);
    return id == LanguageModel::unknown_word && word != spelling ? model_.word_id(word) : id;
}

LanguageModel::Tail KenlmAutomaton::tail(uint32_t state) const {
    const History history(*this, state);
    return {state == 0 ? 0 : history.words()[0] + 1, history.backoff_to(0)};
}

float KenlmAutomaton::score(const History& history, uint32_t word, kenlm::Match& found) const {
    model_.with_grams([&](const auto& grams) { grams.match(word, history.words(), found); });
    return history.backoff_to(found.length - 1) + natural_log(found.score);
}

float KenlmAutomaton::advance(uint32_t& state, uint32_t word) {
    const History history(*this, state);
    prefetch(history, word);
    kenlm::Match found;
    const float total = score(history, word, found);
    // Leaving out the words that can change no later score lets more hypotheses recombine.
    size_t length = found.length;
    while (length > 0 && !can_be_followed(found.backoffs[length - 1])) {
        --length;
    }
    state = state_of(history, word, found, length);
    return total;
}

uint32_t KenlmAutomaton::state_of(const History& history, uint32_t word, const kenlm::Match& found,
                                  size_t length) {
    if (length <= 1) {
        return length == 0 ? 0 : word + 1;
    }
    uint64_t hash = word;
    for (const uint32_t earlier : history.words().first(length - 1)) {
        hash = kenlm::hash_with_earlier(hash, earlier);
    }
    RangeSlot& slot = record_by_hash_.insert(state_key(hash));
    if (slot.count == 0) {
        if (first_long_state_ + record_count_ == UINT32_MAX) {
            throw std::bad_alloc();
        }
        slot.first = record_count_++;
        slot.count = 1;
        uint32_t* record = &records_[slot.first * stride_];
        record[0] = length;
        for (size_t i = 0; i < length; ++i) {
            record[1 + i] = i == 0 ? word : history.words()[i - 1];
            record[meta_.order + i] = std::bit_cast<uint32_t>(natural_log(found.backoffs[i]));
        }
        // Room is made for the next one now, when no history points into the records any more.
        if (records_.size() == record_count_ * stride_) {
            records_.resize(2 * records_.size());
        }
    }
    return first_long_state_ + slot.first;
}

// The file does not say how well the longer n-grams score, only whether there are any.
float KenlmAutomaton::ceiling(uint32_t state, uint32_t word) const {
    const History history(*this, state);
    kenlm::Match found;
    const float total = score(history, word, found);
    const bool is_extensible = found.has_longer && found.length > history.words().size();
    return (is_extensible ? 0 : total) + meta_.slack;
}

// Every place that may be read is known at the start, so the waits for memory can overlap.
void KenlmAutomaton::prefetch(const History& history, uint32_t word) const {
    model_.with_grams([&](const auto& grams) { grams.prefetch(word, history.words()); });
    uint64_t hash = word;
    for (size_t i = 0; i < history.words().size() && i + 2 < meta_.order; ++i) {
        hash = kenlm::hash_with_earlier(hash, history.words()[i]);
        record_by_hash_.prefetch(state_key(hash));
    }
}

bool KenlmAutomaton::is_full() const { return record_count_ > most_long_states; }

void KenlmAutomaton::forget() {
    record_count_ = 0;
    record_by_hash_ = {};
}

}  // namespace decoder
