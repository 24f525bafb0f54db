// Reads an ARPA file into the arrays of a LanguageModel.
#include <algorithm>
#include <limits>

#include "base/limits.h"
#include "base/text.h"
#include "io/line_reader.h"
#include "model/language_model.h"

namespace decoder {
namespace {

using Lm = LanguageModel;

constexpr float ln10 = 2.30258509299405F;
constexpr float missing_unknown_log10 = -100;
constexpr float largest_log10 = 999;
constexpr float no_ceiling = std::numeric_limits<float>::lowest();

class ArpaReader {
public:
    explicit ArpaReader(const std::string& path) : reader_(path) {}

    Image read() {
        const std::vector<size_t> counts = read_counts();
        meta_.order = counts.size();
        for (size_t order = 1; order <= counts.size(); ++order) {
            expect(cat("\\", order, "-grams:"));
            if (order == 2) {
                reserve_arcs(counts);
            }
            size_t found = 0;
            for (; next_line() && line_[0] != '\\'; ++found) {
                read_ngram(order);
            }
            if (found != counts[order - 1]) {
                throw reader_.error(cat("the header promises ", counts[order - 1], " ", order,
                                        "-grams, but there are ", found));
            }
        }
        expect("\\end\\");
        while (next_line()) {  // gzip keeps its checksum at the very end
        }
        return finish();
    }

private:
    bool next_line() {
        while (reader_.next(line_)) {
            line_ = trim(line_);
            if (!line_.empty()) {
                return true;
            }
        }
        line_ = {};
        return false;
    }

    void expect(const std::string& wanted) const {
        if (line_ != wanted) {
            throw reader_.error(cat("expected ", wanted, ", found ",
                                    line_.empty() ? "the end of the file" : quote(line_)));
        }
    }

    std::vector<size_t> read_counts() {
        while (next_line() && line_ != "\\data\\") {
        }
        if (line_.empty()) {
            throw InputError(cat(reader_.name(), ": not an ARPA file: it has no \\data\\ line"));
        }
        std::vector<size_t> counts;
        while (next_line() && line_.starts_with("ngram")) {
            std::string_view rest = line_.substr(5);
            const int64_t order = parse_integer(trim(next_field(rest, "="))).value_or(0);
            const int64_t count = parse_integer(trim(rest)).value_or(-1);
            if (order != static_cast<int64_t>(counts.size()) + 1 || count < 0) {
                break;
            }
            if (counts.size() == limits::lm_order) {
                throw reader_.error(cat("the order is above the limit of ", limits::lm_order));
            }
            counts.push_back(count);
        }
        if (counts.empty() || line_.starts_with("ngram")) {
            expect(cat("ngram ", counts.size() + 1, "=COUNT"));
        }
        return counts;
    }

    // The header may lie, so it is believed only up to a size that any machine can spare.
    void reserve_arcs(const std::vector<size_t>& counts) {
        constexpr size_t believable = size_t{1} << 22;
        size_t total = 0;
        for (size_t i = 1; i < counts.size(); ++i) {
            total += std::min(counts[i], believable);
        }
        arcs_.reserve(std::min(total, believable));
    }

    float read_log10(std::string_view text) const {
        const std::optional<float> value = parse_float(text);
        if (!value && text != "-inf" && text != "-Infinity") {
            throw reader_.error(not_a_number(text));
        }
        return std::clamp(value.value_or(-largest_log10), -largest_log10, largest_log10) * ln10;
    }

    void read_ngram(size_t order) {
        std::string_view rest = line_;
        const float score = read_log10(next_word(rest));
        if (score > 0) {
            throw reader_.error("the log probability is above 0");
        }
        uint32_t context = 0;
        std::string_view word = next_word(rest);
        for (size_t i = 1; i < order && !word.empty(); ++i, word = next_word(rest)) {
            context = follow(context, word_id(word));
            if (context == 0) {
                throw reader_.error(cat("the first ", i, " words are not among the ", i, "-grams"));
            }
        }
        const std::string_view backoff_text = next_word(rest);
        if (word.empty() || !next_word(rest).empty()) {
            throw reader_.error(cat("expected a log probability, ", counted(order, "word"),
                                    " and perhaps a back-off, found ", quote(line_)));
        }
        const float backoff = backoff_text.empty() ? 0 : read_log10(backoff_text);
        if (order == 1) {
            add_word(word, score, backoff);
        } else {
            add_arc(context, word_id(word), score, backoff, order);
        }
    }

    uint32_t word_id(std::string_view word) const {
        const RangeSlot& slot = vocabulary_.find(hash_text(word));
        if (slot.key == 0) {
            throw reader_.error(cat(quote(word), " is not among the 1-grams"));
        }
        return slot.first;
    }

    // The state of an n-gram below the highest order, or 0 if the model lacks it.
    uint32_t follow(uint32_t context, uint32_t word) const {
        return context == 0 ? unigrams_[word].next : arcs_.find(Lm::arc_key(context, word)).next;
    }

    uint32_t add_state(float backoff, uint32_t shorter, size_t order) {
        if (order == meta_.order) {
            return shorter;
        }
        if (states_.size() == UINT32_MAX) {
            throw reader_.error("the model has too many n-grams");
        }
        meta_.slack = std::max(meta_.slack, backoff * static_cast<float>(meta_.order - 1));
        states_.push_back({backoff, shorter, 0, no_ceiling});
        return states_.size() - 1;
    }

    // Of two entries for one n-gram, which NFC can make of two spellings, the first counts.
    void add_word(std::string_view word, float score, float backoff) {
        RangeSlot& slot = vocabulary_.insert(hash_text(word));
        if (slot.count++ > 0) {
            return;
        }
        if (word != "<unk>" && word != "<UNK>") {
            slot.first = unigrams_.size();
            unigrams_.emplace_back();
        }
        unigrams_[slot.first] = {score, add_state(backoff, 0, 1)};
    }

    void add_arc(uint32_t context, uint32_t word, float score, float backoff, size_t order) {
        uint32_t shorter = follow(states_[context].shorter, word);
        for (uint32_t at = states_[context].shorter; shorter == 0 && at != 0;) {
            meta_.suffix_closed = 0;
            at = states_[at].shorter;
            shorter = follow(at, word);
        }
        Lm::Arc& arc = arcs_.insert(Lm::arc_key(context, word));
        if (arc.next != 0) {
            return;
        }
        if (order == 2) {
            pair_keys_.push_back(arc.key);
        }
        arc.score = score;
        arc.next = add_state(backoff, shorter, order);
        states_[context].followers |= Lm::follower_bit(word);
        for (uint32_t at = shorter; at != 0 && states_[at].ceiling < score;) {
            states_[at].ceiling = score;
            at = states_[at].shorter;
        }
    }

    // A context that nothing follows and that backs off for free acts as its suffix does.
    // Skipping it lets more hypotheses recombine.
    uint32_t minimal(uint32_t state) const {
        while (state != 0 && states_[state].followers == 0 && states_[state].backoff == 0) {
            state = states_[state].shorter;
        }
        return state;
    }

    std::vector<uint64_t> pair_filter() const {
        std::vector<uint64_t> words(KeyFilter::words_for(pair_keys_.size()));
        for (const uint64_t key : pair_keys_) {
            KeyFilter::add(words, key);
        }
        return words;
    }

    Image finish() {
        for (const char* marker : {"<s>", "</s>"}) {
            if (vocabulary_.find(hash_text(marker)).key == 0) {
                throw InputError(cat(reader_.name(), ": the 1-grams lack ", marker));
            }
        }
        std::vector<Lm::Arc> arcs = arcs_.finish();
        for (Lm::Arc& arc : arcs) {
            arc.next = minimal(arc.next);
        }
        for (Lm::Unigram& unigram : unigrams_) {
            unigram.next = minimal(unigram.next);
        }
        meta_.start_state = unigrams_[word_id("<s>")].next;
        meta_.end_word = word_id("</s>");
        Image image(ImageKind::language_model, reader_.name());
        image.add(std::vector{meta_});
        image.add(vocabulary_.finish());
        image.add(std::move(unigrams_));
        image.add(std::move(states_));
        image.add(std::move(arcs));
        image.add(pair_filter());
        return image;
    }

    LineReader reader_;
    std::string_view line_;
    Lm::Meta meta_{0, 0, 0, 1, 0};
    ProbingBuilder<RangeSlot> vocabulary_;
    std::vector<Lm::Unigram> unigrams_{{missing_unknown_log10 * ln10, 0}};
    std::vector<Lm::State> states_{{0, 0, 0, 0}};
    ProbingBuilder<Lm::Arc> arcs_;
    std::vector<uint64_t> pair_keys_;
};

}  // namespace

Image LanguageModel::read_text(const std::string& path) { return ArpaReader(path).read(); }

}  // namespace decoder
