#include "random_system.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "base/error.h"

namespace decoder::test {
namespace {

std::string joined(const Strings& words) {
    std::string text;
    for (const std::string& word : words) {
        text += (text.empty() ? "" : " ") + word;
    }
    return text;
}

std::string range_text(size_t start, size_t end) {
    return start < end ? cat(start, "-", end) : cat(start);
}

int orientation(int previous_start, int previous_end, int start, int end) {
    return start == previous_end + 1   ? 0
           : end + 1 == previous_start ? 1
           : start < previous_start    ? 2
                                       : 3;
}

}  // namespace

RandomSystem::RandomSystem(unsigned seed) : random_(seed), distortion_limit_(below(6) - 1) {
    for (int count = 3 + below(3); count > 0; --count) {
        source_.push_back(cat("s", below(6)));
    }
    files_["moses.ini"] = cat("[distortion-limit]\n", distortion_limit_, "\n");
    make_pairs();
    for (int count = below(3); count > 0; --count) {
        add_reordering();
    }
    for (int count = 1 + below(3) / 2; count > 0; --count) {
        add_language_model();
    }
    add_feature("Distortion", 1);
    add_feature("WordPenalty", 1);
    add_feature("PhraseDictionaryMemory path=table", 1);
}

std::string RandomSystem::input() const { return joined(source_) + "\n"; }

void RandomSystem::add_feature(const std::string& line, size_t count) {
    const std::string name = cat("F", weights_.size());
    std::string& ini = files_["moses.ini"];
    ini += cat("[feature]\n", line, " name=", name, "\n[weight]\n", name, "=");
    for (size_t i = 0; i < count; ++i) {
        ini += " " + std::to_string(weights_.emplace_back(between(-0.2, 0.8)));
    }
    ini += "\n";
}

void RandomSystem::make_pairs() {
    for (auto start = source_.begin(); start != source_.end(); ++start) {
        for (auto end = start + 1; end <= source_.end() && (end == start + 1 || below(2) == 0);
             ++end) {
            const Strings source(start, end);
            if (pairs_.contains(source)) {
                continue;
            }
            for (int choice = 0, count = 1 + below(3) / 2; choice < count; ++choice) {
                Pair pair{{cat("t", 2 * below(2) + choice)}, between(0.1, 1.1), {}};
                while (below(3) == 0) {
                    pair.target.push_back(cat("t", below(5)));  // no model knows t4
                }
                files_["table"] += cat(joined(source), " ||| ", joined(pair.target), " ||| ",
                                       std::to_string(pair.probability), "\n");
                pairs_[source].push_back(pair);
            }
            if (end == source_.end()) {
                break;
            }
        }
    }
}

void RandomSystem::add_reordering() {
    const Strings names = {"mslr", "msd", "monotonicity", "leftright"};
    const Strings classes = {"0123", "0122", "0111", "0110"};
    const Strings directions = {"backward", "forward", "bidirectional"};
    const int kind = below(4);
    const int direction = below(3);
    const Reordering model{below(2) == 0, direction != 1, direction != 0, classes[kind]};
    const size_t columns = std::max(4 - kind, 2) * (direction == 2 ? 2 : 1);
    const std::string file = cat("reordering", reorderings_.size());
    std::string& text = files_[file];
    for (auto& [source, pairs] : pairs_) {
        for (Pair& pair : pairs) {
            std::vector<double>& row = pair.reordering.emplace_back();
            if (text.empty() || below(5) != 0) {
                text += cat("\n", joined(source), " ||| ", joined(pair.target), " |||");
                while (row.size() < columns) {
                    text += " " + std::to_string(row.emplace_back(0.25 * (1 + below(3))));
                }
            }
        }
    }
    reorderings_.push_back(model);
    add_feature(
        cat("LexicalReordering path=", file, " type=", model.hierarchical ? "hier-" : "wbe-",
            names[kind], "-", directions[direction], "-fe"),
        columns);
}

void RandomSystem::add_language_model() {
    const Strings words = {"<unk>", "<s>", "</s>", "t0", "t1", "t2", "t3"};
    const int highest = 1 + below(4);
    const bool has_all_suffixes = below(3) != 0;
    const double largest_backoff = below(2) == 0 ? 0 : 0.5;
    Lm& model = language_models_.emplace_back();
    std::string header = "\\data\\\n";
    std::string body;
    std::vector<Strings> contexts(1);
    for (int order = 1; order <= highest; ++order) {
        std::vector<Strings> ngrams;
        body += cat("\n\\", order, "-grams:\n");
        for (const Strings& context : contexts) {
            for (const std::string& word : words) {
                Strings ngram = context;
                ngram.push_back(word);
                const bool lacks_suffix = !model.contains({ngram.begin() + 1, ngram.end()});
                if (order > 1 &&
                    (word == "<s>" || below(2) == 0 || (has_all_suffixes && lacks_suffix))) {
                    continue;
                }
                const bool backs_off = order < highest && below(3) != 0;
                const Ngram scores{between(-2, 0), backs_off ? between(-1, largest_backoff) : 0};
                body += cat(std::to_string(scores.probability), "\t", joined(ngram),
                            backs_off ? "\t" + std::to_string(scores.backoff) : "", "\n");
                model[ngrams.emplace_back(ngram)] = scores;
            }
        }
        header += cat("ngram ", order, "=", ngrams.size(), "\n");
        contexts = ngrams;
    }
    const std::string file = cat("lm", language_models_.size());
    files_[file] = header + body + "\n\\end\\\n";
    add_feature("KENLM path=" + file, 1);
}

RandomSystem::Derivations RandomSystem::all_derivations() const {
    Derivations all;
    Steps steps;
    extend(steps, 0, all);
    return all;
}

void RandomSystem::extend(Steps& steps, unsigned covered, Derivations& all) const {
    const int size = static_cast<int>(source_.size());
    const int gap = std::countr_one(covered);
    if (gap == size) {
        return record(steps, all);
    }
    for (int start = 0; start < size; ++start) {
        for (int end = start; end < size && (covered >> end & 1) == 0; ++end) {
            const int jump = std::abs((steps.empty() ? 0 : steps.back().end + 1) - start);
            const int longest = std::max(jump, start == gap ? 0 : end + 1 - gap);
            const auto pairs = pairs_.find({source_.begin() + start, source_.begin() + end + 1});
            if (pairs == pairs_.end() || (distortion_limit_ >= 0 && longest > distortion_limit_)) {
                continue;
            }
            for (const Pair& pair : pairs->second) {
                steps.push_back({start, end, &pair});
                extend(steps, covered | ((2U << end) - (1U << start)), all);
                steps.pop_back();
            }
        }
    }
}

void RandomSystem::record(const Steps& steps, Derivations& all) const {
    Strings words;
    Strings spans;
    double distortion = 0;
    double table = 0;
    int previous_end = -1;
    for (const auto& [start, end, pair] : steps) {
        spans.push_back(cat(range_text(start, end), "=",
                            range_text(words.size(), words.size() + pair->target.size() - 1)));
        words.insert(words.end(), pair->target.begin(), pair->target.end());
        distortion -= std::abs(previous_end + 1 - start);
        table += std::log(pair->probability);
        previous_end = end;
    }
    std::vector<double> values;
    for (size_t model = 0; model < reorderings_.size(); ++model) {
        score_reordering(model, steps, values);
    }
    Strings marked = words;
    std::replace(marked.begin(), marked.end(), std::string("t4"), std::string("<unk>"));
    marked.insert(marked.begin(), "<s>");
    marked.emplace_back("</s>");
    for (const Lm& model : language_models_) {
        double log10 = 0;
        for (auto word = marked.begin() + 1; word != marked.end(); ++word) {
            auto first = word - std::min<ptrdiff_t>(word - marked.begin(), 3);
            for (; !model.contains({first, word + 1}); ++first) {
                log10 += model.contains({first, word}) ? model.at({first, word}).backoff : 0;
            }
            log10 += model.at({first, word + 1}).probability;
        }
        values.push_back(log10 * std::log(10));
    }
    values.insert(values.end(), {distortion, -static_cast<double>(words.size()), table});
    all[{joined(words), joined(spans)}] = {
        values, std::inner_product(values.begin(), values.end(), weights_.begin(), 0.0)};
}

void RandomSystem::score_reordering(size_t model, const Steps& steps,
                                    std::vector<double>& values) const {
    const auto& [hierarchical, backward, forward, classes] = reorderings_[model];
    const size_t block = *std::max_element(classes.begin(), classes.end()) - '0' + 1;
    const size_t first = values.size();
    values.resize(first + (backward && forward ? 2 : 1) * block);
    const auto add = [&](const Step& owner, size_t offset, char column) {
        const std::vector<double>& row = owner.pair->reordering[model];
        values[first + offset + column - '0'] +=
            row.empty() ? 0 : std::log(row[offset + column - '0']);
    };
    Steps blocks;
    std::vector<bool> covered(source_.size());
    for (size_t i = 0; i < steps.size(); ++i) {
        Step step = steps[i];
        const Step previous = i > 0 ? steps[i - 1] : Step{-1, -1, nullptr};
        const Step seen = hierarchical && i > 0 ? blocks.back() : previous;
        if (backward) {
            add(step, 0, classes[orientation(seen.start, seen.end, step.start, step.end)]);
        }
        int onward = orientation(previous.start, previous.end, step.start, step.end);
        if (forward && i > 0) {
            onward = hierarchical && onward == 3 && !covered[previous.end + 1] ? 0 : onward;
            onward = hierarchical && onward == 2 && !covered[previous.start - 1] ? 1 : onward;
            add(previous, backward ? block : 0, classes[onward]);
        }
        std::fill(covered.begin() + step.start, covered.begin() + step.end + 1, true);
        while (!blocks.empty() &&
               orientation(blocks.back().start, blocks.back().end, step.start, step.end) < 2) {
            step = {std::min(step.start, blocks.back().start),
                    std::max(step.end, blocks.back().end), nullptr};
            blocks.pop_back();
        }
        blocks.push_back(step);
    }
}

}  // namespace decoder::test
