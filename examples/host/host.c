/* The smallest host: it scores two orders of "we eat rice", step by step, as a decoder would. */
#include <stdio.h>
#include <stdlib.h>
#include <treeorder.h>

static void check(treeorder_status status) {
    if (status != TREEORDER_OK) {
        const char* message = NULL;
        treeorder_last_error(&message);
        (void)fprintf(stderr, "host: %s\n", message);
        exit(EXIT_FAILURE);
    }
}

static void score(treeorder_sentence sentence, const char* const* words, const uint32_t* order) {
    /* A real host sizes these by treeorder_sentence_info. The empty hypothesis is all zeros. */
    uint64_t coverage = 0;
    uint32_t states[2][8] = {{0}};
    float scores[TREEORDER_SCORE_DENSE + 1];
    float total = 0;
    for (int step = 0; step < 3; step++) {
        const uint32_t word = order[step];
        treeorder_phrase phrase = 0;
        check(treeorder_phrase_add(sentence, word, word, NULL, 0, &phrase));
        check(treeorder_extend(sentence, &coverage, states[step % 2], phrase, states[1 - step % 2],
                               scores));
        coverage |= UINT64_C(1) << word;
        total += scores[TREEORDER_SCORE_SPARSE] - scores[TREEORDER_SCORE_DENSE];
        printf("%s ", words[word]);
    }
    printf("scores %.1f\n", (double)total);
}

int main(void) {
    const char* features[] = {"DependencySwap name=DS", "DependencyDistortion"};
    /* A reward for an object that goes before the verb on its left. */
    const char* names[] = {"DS_hc_LL_root_obj_left_sw"};
    const float weights[] = {0.5F};
    const treeorder_model_config config = {
        sizeof config, TREEORDER_ABI_VERSION, features, 2, names, weights, 1, NULL};
    treeorder_model model = 0;
    check(treeorder_model_open(&config, &model));

    const char* words[] = {"we", "eat", "rice"};
    const treeorder_input input = {sizeof input, words, 3, -1, "PRP|2|nsubj VBP|0|root NN|2|obj"};
    treeorder_sentence_info info = {.struct_size = sizeof info};
    treeorder_sentence sentence = 0;
    check(treeorder_sentence_open(model, &input, &sentence, &info));

    score(sentence, words, (const uint32_t[]){0, 1, 2});
    score(sentence, words, (const uint32_t[]){0, 2, 1});

    check(treeorder_sentence_close(sentence));
    check(treeorder_model_close(model));
    return EXIT_SUCCESS;
}
