// The C++ wrapper: threads share one model, and failures arrive as exceptions.
#include <future>
#include <iostream>
#include <treeorder.hpp>

namespace {

float score_of_swapping(const treeorder::Model& model) {
    float total = 0;
    for (int round = 0; round < 200; ++round) {
        treeorder::Sentence sentence(model, {"eat", "rice"}, round, "V|0|root N|1|obj");
        const uint64_t coverage = 0;
        std::vector<float> scores(sentence.info().score_count);
        sentence.extend(&coverage, nullptr, sentence.add_phrase(1, 1), nullptr, scores.data());
        total += scores[TREEORDER_SCORE_SPARSE];
    }
    return total;
}

bool refuses_a_sentence_without_a_tree(const treeorder::Model& model) {
    try {
        const treeorder::Sentence sentence(model, {"eat"});
    } catch (const treeorder::Error& error) {
        return error.status() == TREEORDER_BAD_INPUT &&
               std::string(error.what()).find("no tree") != std::string::npos;
    }
    return false;
}

}  // namespace

int main() try {
    const treeorder::Model model(std::vector<std::string>{"DependencySwap name=DS"},
                                 {{"DS_hc_LL_root_obj_left_sw", 0.5F}});
    std::future<float> other = std::async(std::launch::async, score_of_swapping, std::cref(model));
    if (score_of_swapping(model) != 100 || other.get() != 100) {
        throw std::runtime_error("a thread got the wrong score");
    }
    if (!refuses_a_sentence_without_a_tree(model)) {
        throw std::runtime_error("a sentence without a tree was not refused");
    }
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
