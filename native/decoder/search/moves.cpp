#include "search/moves.h"

#include <algorithm>
#include <cmath>

namespace decoder {
namespace {

// A hypothesis that barely survived can afford only the likeliest steps.
size_t words_worth_trying(const Moves::Origin& origin, size_t offered) {
    constexpr float least_share = 1.0F / 3;
    const float share = std::lerp(least_share, 1.0F, origin.standing);
    return std::min(offered, static_cast<size_t>(std::ceil(share * static_cast<float>(offered))));
}

}  // namespace

bool has_guide(const Task& task) {
    if (task.syntax == nullptr) {
        return false;
    }
    const treeorder_sentence_info& info = task.syntax->info();
    const std::vector<uint64_t> zeros(info.coverage_words + info.state_size);
    return task.syntax->guide(zeros.data(), zeros.data()).size > 0;
}

Moves::Moves(const System& system) {
    if (!system.config.options.search.early_distortion_cost) {
        return_weight_ = std::max(0.0F, system.distortion_weight);
    }
}

void Moves::start(const Task& task, Reach reach) {
    task_ = &task;
    is_guided_ = reach.is_guided;
    const int limit = is_guided_ ? -1 : reach.distortion_limit;
    futures_.estimate(task, is_guided_);
    walls_.emplace(task.source, limit);
    distortion_limit_ = limit < 0 ? INT32_MAX : limit;
}

std::span<const Moves::Move> Moves::from(const Origin& origin) {
    const Coverage coverage = origin.coverage;
    float future = 0;
    for (int start = origin.first_gap; start < coverage.size;) {
        const int limit = coverage.next_covered(start);
        future += futures_.of(start, limit);
        start = coverage.next_gap(limit);
    }
    if (is_guided_) {
        ask_guide(origin);
    }
    moves_.clear();
    for (int start = origin.first_gap; start < coverage.size;) {
        const int limit = coverage.next_covered(start);
        const Gap gap{start, limit, future - futures_.of(start, limit)};
        if (is_guided_) {
            add_guided(origin, gap);
        } else {
            add_within_limit(origin, gap);
        }
        start = coverage.next_gap(limit);
    }
    return moves_;
}

// The guide chooses among the words that the walls allow, or it could choose none that can be
// taken.
void Moves::ask_guide(const Origin& origin) {
    const Coverage coverage = origin.coverage;
    const uint64_t* allowed = nullptr;
    if (walls_->exist()) {
        allowed_.assign(Coverage::blocks(coverage.size), 0);
        for (int at = origin.first_gap; at < coverage.size; at = coverage.next_gap(at + 1)) {
            if (walls_->allow(coverage, origin.first_gap, Span::of(at, at))) {
                Coverage::add(allowed_.data(), Span::of(at, at));
            }
        }
        allowed = allowed_.data();
    }
    wanted_.assign(Coverage::blocks(coverage.size), 0);
    const treeorder::Words offered = task_->syntax->guide(coverage.bits, origin.syntax, allowed);
    for (const uint32_t word : std::span(offered.data, words_worth_trying(origin, offered.size))) {
        const int at = static_cast<int>(word);
        Coverage::add(wanted_.data(), Span::of(at, at));
    }
}

void Moves::add_within_limit(const Origin& origin, const Gap& gap) {
    for (int start = gap.start; start < gap.limit; ++start) {
        if (!task_->source.is_lattice && start - origin.first_gap > distortion_limit_) {
            return;
        }
        if (task_->distortion.distance(origin.last_end + 1, start) <= distortion_limit_) {
            add_starting_at(origin, gap, start, start);
        }
    }
}

// A phrase need only hold a wanted word: its first word is often not the first to be translated.
void Moves::add_guided(const Origin& origin, const Gap& gap) {
    const Coverage wanted{wanted_.data(), origin.coverage.size};
    int start = gap.start;
    for (int word = wanted.next_covered(start); word < gap.limit;
         word = wanted.next_covered(start)) {
        start = std::max(start, word + 1 - task_->options.longest_span());
        for (; start <= word; ++start) {
            add_starting_at(origin, gap, start, word);
        }
    }
}

void Moves::add_starting_at(const Origin& origin, const Gap& gap, int start, int least_end) {
    const OptionTable& options = task_->options;
    const std::span<const Bundle> bundles = options.bundles();
    const float left = gap.elsewhere + futures_.of(gap.start, start);
    if (left == impossible) {
        return;
    }
    for (uint32_t i = options.first_bundle(start);
         i < options.first_bundle(start + 1) && bundles[i].span.end < gap.limit; ++i) {
        const Span span = bundles[i].span;
        if (span.end < least_end) {
            continue;
        }
        const int way_back = start == origin.first_gap
                                 ? 0
                                 : task_->distortion.distance(origin.first_gap, span.end + 1);
        float rest = left + futures_.of(span.end + 1, gap.limit);
        if (is_guided_) {
            rest -= return_weight_ * static_cast<float>(way_back);
        }
        if (rest != impossible && way_back <= distortion_limit_ &&
            (!walls_->exist() || walls_->allow(origin.coverage, origin.first_gap, span))) {
            moves_.push_back({i, rest});
        }
    }
}

}  // namespace decoder
