// A small random model, and a decoder for it that tries everything and shares no code with ours.
#pragma once

#include <map>
#include <random>

#include "support.h"

namespace decoder::test {

class RandomSystem {
public:
    struct Scored {
        std::vector<double> values;  // in the order of an n-best list
        double score;
    };
    // By text and segmentation.
    using Derivations = std::map<std::pair<std::string, std::string>, Scored>;

    explicit RandomSystem(unsigned seed);

    const std::map<std::string, std::string>& files() const { return files_; }
    std::string input() const;
    Derivations all_derivations() const;

private:
    struct Pair {
        Strings target;
        double probability;
        std::vector<std::vector<double>> reordering;  // for each model; empty where it has no line
    };
    struct Reordering {
        bool hierarchical, backward, forward;
        std::string classes;  // the column of monotone, swapped, far left and far right
    };
    struct Ngram {
        double probability, backoff;
    };
    using Lm = std::map<Strings, Ngram>;
    struct Step {
        int start, end;
        const Pair* pair;
    };
    using Steps = std::vector<Step>;

    int below(int limit) { return static_cast<int>(random_() % limit); }
    double between(double low, double high) { return low + (high - low) * below(1001) / 1000; }
    void add_feature(const std::string& line, size_t count);
    void add_reordering();
    void add_language_model();
    void make_pairs();

    void extend(Steps& steps, unsigned covered, Derivations& all) const;
    void record(const Steps& steps, Derivations& all) const;
    void score_reordering(size_t model, const Steps& steps, std::vector<double>& values) const;

    std::mt19937 random_;
    std::map<std::string, std::string> files_;
    Strings source_;
    int distortion_limit_;
    std::map<Strings, std::vector<Pair>> pairs_;
    std::vector<Reordering> reorderings_;
    std::vector<Lm> language_models_;
    std::vector<double> weights_;
};

}  // namespace decoder::test
