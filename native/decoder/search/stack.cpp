#include "search/stack.h"

#include <algorithm>

#include "base/hash.h"
#include "search/order_key.h"

namespace decoder {

void Stack::open(size_t size, float beam, bool keeps_arcs) {
    size_ = size;
    beam_ = beam;
    keeps_arcs_ = keeps_arcs;
    threshold_ = std::numeric_limits<float>::lowest();
    ids_.clear();
    entries_.clear();
    alive_.clear();
    is_alive_.clear();
    losers_.clear();
}

void Stack::add(const Arrival& arrival) {
    threshold_ = std::max(threshold_, arrival.total + beam_);
    const uint64_t forward_key = arrival.arc.option->target->forward_key;
    const uint64_t hash = forward_key ^ (uint64_t{arrival.context} << 32 | arrival.lm_state);
    const uint32_t id = ids_.intern(hash, entries_.size(), [&](uint32_t old) {
        const Entry& entry = entries_[old];
        return entry.best.context == arrival.context && entry.best.lm_state == arrival.lm_state &&
               entry.forward_key == forward_key;
    });
    if (id == entries_.size()) {
        entries_.push_back({arrival, forward_key, none});
        is_alive_.push_back(false);
    } else {
        Entry& entry = entries_[id];
        const bool wins = arrival.arc.score > entry.best.arc.score;
        if (keeps_arcs_) {
            losers_.push_back({wins ? entry.best.arc : arrival.arc, entry.losers});
            entry.losers = losers_.size() - 1;
        }
        if (!wins) {
            return;
        }
        entry.best = arrival;
    }
    if (!is_alive_[id]) {
        is_alive_[id] = true;
        alive_.push_back(id);
        if (alive_.size() >= 2 * size_) {
            keep_best();
        }
    }
}

// What is cut stays in the table, where a better arrival may bring it back with its arcs.
void Stack::keep_best() {
    keys_.clear();
    for (const uint32_t id : alive_) {
        keys_.push_back(order_key(entries_[id].best.total, id));
    }
    const auto last = keys_.begin() + static_cast<ptrdiff_t>(size_) - 1;
    std::nth_element(keys_.begin(), last, keys_.end());
    threshold_ = std::max(threshold_, entries_[index_of(*last)].best.total);
    alive_.clear();
    for (size_t i = 0; i < keys_.size(); ++i) {
        const uint32_t id = index_of(keys_[i]);
        is_alive_[id] = i < size_ && entries_[id].best.total >= threshold_;
        if (is_alive_[id]) {
            alive_.push_back(id);
        }
    }
}

void Stack::close(Graph& graph, std::vector<Hypothesis>& survivors) {
    if (alive_.size() > size_) {
        keep_best();
    }
    std::sort(alive_.begin(), alive_.end(), [this](uint32_t a, uint32_t b) {
        const Arrival& first = entries_[a].best;
        const Arrival& second = entries_[b].best;
        return first.context != second.context
                   ? first.context < second.context
                   : order_key(first.arc.score, a) < order_key(second.arc.score, b);
    });
    survivors.clear();
    for (const uint32_t id : alive_) {
        const Arrival& best = entries_[id].best;
        survivors.push_back({best.arc.option->target->forward, best.arc.score, best.lm_state,
                             static_cast<uint32_t>(graph.nodes.size()), best.context});
        const uint32_t first_arc = graph.arcs.size();
        graph.arcs.push_back(best.arc);
        for (uint32_t loser = entries_[id].losers; loser != none; loser = losers_[loser].next) {
            graph.arcs.push_back(losers_[loser].arc);
        }
        graph.nodes.push_back({first_arc, static_cast<uint32_t>(graph.arcs.size()) - first_arc});
    }
}

}  // namespace decoder
