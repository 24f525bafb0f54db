#include "kenlm/packed_grams.h"

#include <algorithm>
#include <bit>

#include "base/progress.h"

namespace decoder::kenlm {
namespace {

constexpr unsigned float_bits = 32;
constexpr unsigned unsigned_float_bits = 31;  // no score is positive, so none needs its sign

// The address must be a multiple of 8.
std::span<const uint64_t> numbers_at(const char* start, uint64_t count) {
    return {reinterpret_cast<const uint64_t*>(start), count};
}

// The file says how many high bits a pointer may lose, and not how many it has lost. That is the
// lowest number that makes the pointers and their table of first rows smallest together.
unsigned high_bits_lost(uint64_t pointers, uint64_t largest, unsigned most) {
    const unsigned width = std::bit_width(largest);
    const auto total_bits = [&](unsigned lost) {
        return pointers * (width - lost) + 64 * (largest >> (width - lost));
    };
    unsigned best = 0;
    for (unsigned lost = 1; lost <= std::min(most, width); ++lost) {
        best = total_bits(lost) < total_bits(best) ? lost : best;
    }
    return best;
}

}  // namespace

uint64_t PackedGrams::Rows::bits(uint64_t row, const Column& column) const {
    const uint64_t start = row * row_bits + column.offset;
    return load<uint64_t>(data + start / 8) >> start % 8 & ((uint64_t{1} << column.width) - 1);
}

float PackedGrams::Rows::score(uint64_t row) const {
    const auto value = static_cast<uint32_t>(bits(row, score_column));
    return score_column.codebook != nullptr
               ? load<float>(score_column.codebook + value * sizeof(float))
               : std::bit_cast<float>(value | float_sign);
}

float PackedGrams::Rows::backoff(uint64_t row) const {
    if (backoff_column.width == 0) {
        return -0.0F;
    }
    const auto value = static_cast<uint32_t>(bits(row, backoff_column));
    return backoff_column.codebook != nullptr
               ? load<float>(backoff_column.codebook + value * sizeof(float))
               : std::bit_cast<float>(value);
}

uint64_t PackedGrams::Rows::pointer(uint64_t row) const {
    const uint64_t low = bits(row, pointer_column);
    if (first_rows.empty()) {
        return low;
    }
    const uint64_t high =
        std::upper_bound(first_rows.begin() + 1, first_rows.end(), row) - (first_rows.begin() + 1);
    return high << pointer_column.width | low;
}

PackedGrams::PackedGrams(const Header& header, Parts& parts) : levels_(header.counts.size() - 1) {
    const uint64_t words = header.counts[0];
    const auto hashes = parts.take_value<uint64_t>();
    // <unk> has the id 0 and no hash.
    if (hashes >= words) {
        throw Damage{"its vocabulary and its header differ in the number of words"};
    }
    word_count_ = hashes + 1;
    word_hashes_ = numbers_at(parts.take(words, sizeof(uint64_t)), hashes);
    if (header.is_quantized) {
        read_codebooks(parts);
    }
    // One more ends the last run, and one is spare.
    unigrams_ = parts.take(words + 2, sizeof(Unigram));
    for (size_t order = 2; order <= header.counts.size(); ++order) {
        read_rows(header, order, parts);
    }
}

void PackedGrams::read_codebooks(Parts& parts) {
    constexpr unsigned widest = 25;
    const auto head = parts.take_value<std::array<uint8_t, 8>>();
    parts.expect_version("quantization", head[0], 2);
    const auto column_of = [&](unsigned width) {
        if (width == 0 || width > widest) {
            throw Damage{cat("its scores are quantized to ", width, " bits")};
        }
        return Column{0, width, parts.take(uint64_t{1} << width, sizeof(float))};
    };
    for (Rows& rows : levels_) {
        rows.score_column = column_of(head[1]);
        if (&rows != &levels_.back()) {
            rows.backoff_column = column_of(head[2]);
        }
    }
}

void PackedGrams::read_rows(const Header& header, size_t order, Parts& parts) {
    Rows& rows = levels_[order - 2];
    const bool is_highest = order == header.counts.size();
    rows.count = header.counts[order - 1];
    rows.word_column.width = std::bit_width(header.counts[0]);
    if (!header.is_quantized) {
        rows.score_column.width = unsigned_float_bits;
        rows.backoff_column.width = is_highest ? 0 : float_bits;
    }
    const uint64_t largest_pointer = is_highest ? 0 : header.counts[order];
    rows.pointer_column.width = std::bit_width(largest_pointer);
    if (header.has_short_pointers && !is_highest) {
        // Two bytes lie in a block of 15, whose table starts at the next multiple of 8 but one.
        constexpr size_t spare_bytes = 15;
        const size_t table_start = (8 - parts.offset() % 8) % 8 + 8;
        const char* block = parts.take(spare_bytes);
        parts.expect_version("pointer compression", load<uint8_t>(block), 0);
        rows.pointer_column.width -=
            high_bits_lost(rows.count + 1, largest_pointer, load<uint8_t>(block + 1));
        const uint64_t high_values = (largest_pointer >> rows.pointer_column.width) + 1;
        parts.take(high_values, sizeof(uint64_t));
        rows.first_rows = numbers_at(block + table_start, high_values);
    }
    // Quantized, the back-off comes before the score.
    Column& second = header.is_quantized ? rows.backoff_column : rows.score_column;
    Column& third = header.is_quantized ? rows.score_column : rows.backoff_column;
    for (Column* column : {&rows.word_column, &second, &third, &rows.pointer_column}) {
        column->offset = rows.row_bits;
        rows.row_bits += column->width;
    }
    // Eight spare bytes let the last bits be read as a whole number too.
    rows.data = parts.take(((rows.count + 1) * rows.row_bits + 7) / 8 + sizeof(uint64_t));
}

uint32_t PackedGrams::word_id(uint64_t word_hash) const {
    const auto found = std::lower_bound(word_hashes_.begin(), word_hashes_.end(), word_hash);
    return found != word_hashes_.end() && *found == word_hash ? found - word_hashes_.begin() + 1
                                                              : 0;
}

// These two keep a run inside its order, whatever the file says.
PackedGrams::Run PackedGrams::pairs_ending_in(uint32_t word) const {
    return {unigram(word).first_longer, std::min(unigram(word + 1).first_longer, levels_[0].count)};
}

PackedGrams::Run PackedGrams::longer_than(size_t level, uint64_t row) const {
    if (level + 1 == levels_.size()) {
        return {0, 0};
    }
    const Rows& rows = levels_[level];
    return {rows.pointer(row), std::min(rows.pointer(row + 1), levels_[level + 1].count)};
}

// Ids are ranks of hashes, and so are spread evenly: each guess interpolates.
std::optional<uint64_t> PackedGrams::find(const Rows& rows, Run run, uint32_t word) const {
    uint64_t least_word = 0;
    uint64_t word_limit = word_count_;
    run.limit = std::min(run.limit, run.first + word_count_);
    while (run.first < run.limit) {
        const uint64_t guess =
            run.first + (run.limit - run.first) * (word - least_word) / (word_limit - least_word);
        const uint64_t met = rows.bits(guess, rows.word_column);
        if (met == word) {
            return guess;
        }
        if (met < word) {
            run.first = guess + 1;
            least_word = met + 1;
        } else {
            run.limit = guess;
            word_limit = met;
        }
    }
    return std::nullopt;
}

void PackedGrams::match(uint32_t word, std::span<const uint32_t> history, Match& found) const {
    found.score = unigram(word).score;
    found.backoffs[0] = backoff(word);
    Run run = pairs_ending_in(word);
    size_t level = 0;
    for (; level < history.size(); ++level) {
        const Rows& rows = levels_[level];
        const std::optional<uint64_t> row = find(rows, run, history[level]);
        if (!row) {
            break;
        }
        found.score = rows.score(*row);
        found.backoffs[level + 1] = rows.backoff(*row);
        run = longer_than(level, *row);
    }
    found.length = level + 1;
    found.has_longer = run.first < run.limit;
}

void PackedGrams::list_pairs(PairSink& sink) const {
    const Rows& pairs = levels_[0];
    uint64_t row = 0;  // it never goes back, so that a damaged file takes no longer
    for (uint32_t word = 0; word < word_count_; ++word) {
        for (const uint64_t limit = pairs_ending_in(word).limit; row < limit; ++row) {
            sink.add(hash_with_earlier(word, pairs.bits(row, pairs.word_column)),
                     pairs.backoff(row));
        }
    }
}

void PackedGrams::verify_run(const Rows& rows, Run run) const {
    if (run.first > run.limit || run.limit > rows.count) {
        throw Damage{"a pointer of its trie is out of order"};
    }
    uint64_t least_word = 0;
    for (uint64_t row = run.first; row < run.limit; ++row) {
        const uint64_t word = rows.bits(row, rows.word_column);
        if (word < least_word || word >= word_count_) {
            throw Damage{"a word of its trie is out of order"};
        }
        least_word = word;
        check_values(rows.score(row), rows.backoff(row));
    }
}

void PackedGrams::verify() const {
    if (!std::is_sorted(word_hashes_.begin(), word_hashes_.end())) {
        throw Damage{"its vocabulary is out of order"};
    }
    // The runs of an order follow one another, from its first row to its last.
    const auto verify_level = [&](const Rows& rows, uint64_t runs, const auto& start_of) {
        if (start_of(0) != 0 || start_of(runs) != rows.count) {
            throw Damage{"its trie and its header differ in the number of n-grams"};
        }
        Run run{0, 0};
        for (uint64_t i = 1; i <= runs; ++i) {
            run = {run.limit, start_of(i)};
            verify_run(rows, run);
        }
        Meter::count_bytes(rows.count * rows.row_bits / 8);
    };
    for (uint32_t word = 0; word < word_count_; ++word) {
        check_values(unigram(word).score, backoff(word));
    }
    verify_level(levels_[0], word_count_,
                 [&](uint64_t word) { return unigram(word).first_longer; });
    for (size_t level = 1; level < levels_.size(); ++level) {
        const Rows& shorter = levels_[level - 1];
        verify_level(levels_[level], shorter.count,
                     [&](uint64_t row) { return shorter.pointer(row); });
    }
}

}  // namespace decoder::kenlm
