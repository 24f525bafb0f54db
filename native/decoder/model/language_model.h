#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>

#include "base/key_filter.h"
#include "model/image.h"
#include "model/probing.h"

namespace decoder {

constexpr float ln10 = 2.30258509299405F;

// A target word as one language model sees it, with nothing before its phrase.
struct LmWord {
    uint32_t id;
    uint32_t state;  // after it
    float rest;      // the score of the words that follow it in the phrase
};

// Knows of most pairs of words that they make no 2-gram. The factors make a model's own keys.
struct PairFilter {
    KeyFilter keys;
    uint64_t last_word_factor;
    uint64_t next_word_factor;

    // last_word is that of a Tail.
    uint64_t key_of(uint32_t last_word, uint32_t next_word) const {
        return (last_word * last_word_factor) ^ (next_word * next_word_factor);
    }
};

// A back-off n-gram model as an automaton, so that a context is one integer. A state stands for
// an n-gram that can still change a later score; state 0 is the empty context. Scores are natural
// logarithms.
class LanguageModel {
public:
    static constexpr uint32_t unknown_word = 0;
    static constexpr float no_floor = std::numeric_limits<float>::lowest();

    struct Meta {
        uint32_t order;
        uint32_t start_state;    // after <s>
        uint32_t end_word;       // </s>
        uint32_t suffix_closed;  // 1 when each n-gram is also there without its first word
        float slack;             // the most that positive back-offs can add to one word's score
    };
    struct Unigram {
        float score;
        uint32_t next;
    };
    struct State {
        float backoff;
        uint32_t shorter;    // the state of the longest suffix
        uint32_t followers;  // the follower_bit of each word that has an arc from here
        float ceiling;       // the best score of a longer n-gram that ends like this one
    };
    struct Arc {
        uint64_t key;
        float score;
        uint32_t next;
    };

    static uint64_t arc_key(uint32_t state, uint32_t word) { return uint64_t{state} << 32 | word; }
    static uint32_t follower_bit(uint32_t word) { return 1U << (word % 32); }

    // Nothing if a survey wanted only the start of the file.
    static std::optional<Image> read_text(const std::string& path);

    // No word scores below floor.
    LanguageModel(Image image, float floor)
        : image_(std::move(image)),
          meta_(image_.section<Meta>(0, 1)[0]),
          vocabulary_(image_.section<RangeSlot>(1, 1)),
          unigrams_(image_.section<Unigram>(2, 1)),
          states_(image_.section<State>(3, 1)),
          arcs_(image_.section<Arc>(4, 1)),
          pairs_(image_.section<uint64_t>(5, 1)),
          floor_(floor) {}

    const Image& image() const { return image_; }
    const Meta& meta() const { return meta_; }
    uint32_t word_id(uint64_t word_hash) const { return probe(vocabulary_, word_hash).first; }

    // The state of a context's last word, or 0, and what backing off from all of it costs.
    struct Tail {
        uint32_t last_word;
        float backoff;
    };
    Tail tail(uint32_t state) const {
        Tail tail{0, 0};
        for (; state != 0; state = states_[state].shorter) {
            tail = {state, tail.backoff + states_[state].backoff};
        }
        return tail;
    }

    // Only for a model where, after any context, a word that makes no 2-gram scores its 1-gram and
    // the back-off.
    std::optional<PairFilter> pairs() const {
        if (meta_.suffix_closed == 0 || floor_ != no_floor) {
            return std::nullopt;
        }
        return PairFilter{pairs_, arc_key(1, 0), arc_key(0, 1)};
    }

    // Scores word, and moves state past it.
    float advance(uint32_t& state, uint32_t word) const {
        float score = 0;
        for (uint32_t at = state; at != 0; at = states_[at].shorter) {
            if (const Arc* arc = find_arc(at, word)) {
                state = arc->next;
                return floored(score + arc->score);
            }
            score += states_[at].backoff;
        }
        state = unigrams_[word].next;
        return floored(score + unigrams_[word].score);
    }

    // The same for a phrase of at least one word. last_word is that of the state's tail, or 0.
    float advance(uint32_t& state, uint32_t last_word, std::span<const LmWord> words) const {
        prefetch(state, last_word, words[0].id);
        float score = 0;
        for (const LmWord& word : words) {
            score += advance(state, word.id);
            if (state == word.state) {  // the context no longer matters
                state = words.back().state;
                return score + word.rest;
            }
        }
        return score;
    }

    // Sends for what scoring a word in a state will read first.
    void prefetch(uint32_t state, uint32_t last_word, uint32_t word) const {
        __builtin_prefetch(&states_[state]);
        prefetch_arc(last_word, word);
        prefetch_arc(state, word);
    }

    // The most that word can score in state, whatever words come before those of the state.
    float ceiling(uint32_t state, uint32_t word) const {
        const bool extensible =
            state == 0 || meta_.suffix_closed == 0 || find_arc(state, word) != nullptr;
        const float score = advance(state, word);
        const float longer = states_[state].ceiling;
        return (extensible && longer > score ? longer : score) + meta_.slack;
    }

private:
    void prefetch_arc(uint32_t state, uint32_t word) const {
        __builtin_prefetch(&arcs_[slot_of(arc_key(state, word), arcs_.size())]);
    }

    const Arc* find_arc(uint32_t state, uint32_t word) const {
        if ((states_[state].followers & follower_bit(word)) == 0) {
            return nullptr;
        }
        const Arc& arc = probe(arcs_, arc_key(state, word));
        return arc.key != 0 ? &arc : nullptr;
    }

    float floored(float score) const { return score > floor_ ? score : floor_; }

    Image image_;
    Meta meta_;
    std::span<const RangeSlot> vocabulary_;
    std::span<const Unigram> unigrams_;
    std::span<const State> states_;
    std::span<const Arc> arcs_;
    KeyFilter pairs_;  // the arc keys of the 2-grams
    float floor_;
};

}  // namespace decoder
