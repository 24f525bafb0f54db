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

// A state, spelt out.
struct KenlmAutomaton::History {
    std::span<const uint32_t> first(size_t count) const { return {words.data(), count}; }
    std::span<const uint32_t> all() const { return first(length); }

    // The cost of giving up all but so many of the words.
    float backoff_to(size_t kept) const {
        float sum = 0;
        for (size_t i = length; i > kept; --i) {
            sum += backoffs[i - 1];
        }
        return sum;
    }

    size_t length;
    std::array<uint32_t, limits::lm_order> words;  // the latest first
    std::array<float, limits::lm_order> backoffs;  // of its last word, its last two, and so on
};

KenlmAutomaton::KenlmAutomaton(const kenlm::Model& model)
    : model_(model),
      meta_{},
      first_long_state_(model.word_count() + 1),
      stride_(2 * model.order() - 1) {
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

size_t KenlmAutomaton::length_of(uint32_t state) const {
    if (state < first_long_state_) {
        return state == 0 ? 0 : 1;
    }
    return records_[(state - first_long_state_) * stride_];
}

void KenlmAutomaton::spell_out(uint32_t state, History& history) const {
    history.length = length_of(state);
    if (history.length == 1) {
        history.words[0] = state - 1;
        history.backoffs[0] = natural_log(
            model_.with_grams([&](const auto& grams) { return grams.backoff(state - 1); }));
    } else if (history.length > 1) {
        const uint32_t* record = &records_[(state - first_long_state_) * stride_ + 1];
        for (size_t i = 0; i < history.length; ++i) {
            history.words[i] = record[2 * i];
            history.backoffs[i] = std::bit_cast<float>(record[2 * i + 1]);
        }
    }
}

uint32_t KenlmAutomaton::state_of(const History& history) {
    if (history.length <= 1) {
        return history.length == 0 ? 0 : history.words[0] + 1;
    }
    const uint64_t hash = kenlm::hash_of(history.words[0], history.all().subspan(1));
    RangeSlot& slot = record_by_hash_.insert(state_key(hash));
    if (slot.count == 0) {
        if (first_long_state_ + record_count_ == UINT32_MAX) {
            throw std::bad_alloc();
        }
        slot.first = record_count_++;
        slot.count = 1;
        if (records_.size() < record_count_ * stride_) {
            records_.resize(2 * record_count_ * stride_);
        }
        uint32_t* record = &records_[slot.first * stride_];
        *record++ = history.length;
        for (size_t i = 0; i < history.length; ++i) {
            record[2 * i] = history.words[i];
            record[2 * i + 1] = std::bit_cast<uint32_t>(history.backoffs[i]);
        }
    }
    return first_long_state_ + slot.first;
}

// Scores word, and moves the history past it.
float KenlmAutomaton::step(History& history, uint32_t word) const {
    kenlm::Match found;
    model_.with_grams([&](const auto& grams) { grams.match(word, history.all(), found); });
    const float score = history.backoff_to(found.length - 1) + natural_log(found.score);
    // Leaving out the words that can change no later score lets more hypotheses recombine.
    history.length = found.length;
    while (history.length > 0 && !can_be_followed(found.backoffs[history.length - 1])) {
        --history.length;
    }
    uint32_t later = word;
    for (size_t i = 0; i < history.length; ++i) {
        std::swap(history.words[i], later);
        history.backoffs[i] = natural_log(found.backoffs[i]);
    }
    return score;
}

// The likeliest state after word is that of a 2-gram.
void KenlmAutomaton::prefetch_state(const History& history, uint32_t word) const {
    if (history.length > 0) {
        record_by_hash_.prefetch(state_key(kenlm::hash_of(word, history.first(1))));
    }
}

LanguageModel::Tail KenlmAutomaton::tail(uint32_t state) const {
    History history{};
    spell_out(state, history);
    return {state == 0 ? 0 : history.words[0] + 1, history.backoff_to(0)};
}

float KenlmAutomaton::advance(uint32_t& state, uint32_t word) {
    History history;
    spell_out(state, history);
    prefetch_state(history, word);
    const float score = step(history, word);
    state = state_of(history);
    return score;
}

// Only the state at the end gets a number, and mostly that is the one which the phrase has alone.
float KenlmAutomaton::advance(uint32_t& state, std::span<const LmWord> words) {
    History history;
    spell_out(state, history);
    if (words.size() == 1) {
        prefetch_state(history, words[0].id);
    } else if (history.length > 0) {
        const std::array<uint32_t, 2> across = {words[0].id, history.words[0]};
        model_.with_grams([&](const auto& grams) { grams.prefetch(words[1].id, across); });
    }
    float score = 0;
    for (size_t i = 0; i < words.size(); ++i) {
        score += step(history, words[i].id);
        const size_t own_length = length_of(words[i].state);
        const bool is_last = i + 1 == words.size();
        const auto reaches_next = [&](const auto& grams) {
            return grams.may_hold(words[i + 1].id, history.first(own_length + 1));
        };
        // Once no n-gram reaches back into the context, the phrase goes on as it does alone.
        if (history.length <= own_length || (!is_last && !model_.with_grams(reaches_next))) {
            state = words.back().state;
            return score + history.backoff_to(own_length) + words[i].rest;
        }
    }
    state = state_of(history);
    return score;
}

void KenlmAutomaton::score_alone(std::span<const uint32_t> words, std::span<float> scores) const {
    model_.with_grams([&](const auto& grams) {
        // All that may be read is known at the start, so the waits for memory can overlap.
        History known;
        for (size_t i = 1; i < words.size(); ++i) {
            for (size_t length = 1; length <= i && length < meta_.order; ++length) {
                known.words[length - 1] = words[i - length];
                grams.prefetch(words[i], known.first(length));
            }
        }
    });
    History history;
    history.length = 0;
    for (size_t i = 0; i < words.size(); ++i) {
        scores[i] = step(history, words[i]);
    }
}

// The file does not say how well the longer n-grams score, only whether there are any.
float KenlmAutomaton::ceiling(uint32_t state, uint32_t word) const {
    History history;
    spell_out(state, history);
    kenlm::Match found;
    model_.with_grams([&](const auto& grams) { grams.match(word, history.all(), found); });
    const bool is_extensible = found.has_longer && found.length > history.length;
    const float score = history.backoff_to(found.length - 1) + natural_log(found.score);
    return (is_extensible ? 0 : score) + meta_.slack;
}

bool KenlmAutomaton::is_full() const { return record_count_ > most_long_states; }

void KenlmAutomaton::forget() {
    record_count_ = 0;
    record_by_hash_ = {};
}

}  // namespace decoder
