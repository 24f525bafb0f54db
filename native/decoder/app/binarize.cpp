#include "app/binarize.h"

#include <algorithm>
#include <array>
#include <map>

#include "base/progress.h"
#include "base/text.h"
#include "io/output_file.h"
#include "io/paths.h"
#include "model/system.h"

namespace decoder {
namespace {

// Those that describe this run, or whose content goes into [feature] and [weight].
constexpr std::array<std::string_view, 11> dropped_sections = {
    "config", "binarize",    "threads",           "verbose",    "no-checksum",     "feature",
    "weight", "feature-add", "feature-overwrite", "weight-add", "weight-overwrite"};

std::string checked_path(const std::string& path) {
    if (path.find_first_of(" \t\r\n#") != std::string::npos) {
        throw InputError(cat(quote(path), ": a moses.ini cannot hold a path with a space or #"));
    }
    return path;
}

// The library does not say which keys are paths, so any value that names files is taken for one.
std::string with_real_paths(const std::string& value, const std::string& ini_folder) {
    std::string paths;
    for (const std::string& part : split(value, ",")) {
        const std::string path = resolve_path(part, ini_folder);
        if (!is_regular_file(path)) {
            return value;
        }
        paths += cat(paths.empty() ? "" : ",", checked_path(real_path(path)));
    }
    return paths;
}

std::string ini_text(const Config& config, const std::map<const Feature*, std::string>& files) {
    const std::string ini_folder = folder_of(config.settings.ini_path());
    std::string text;
    for (const Section& section : config.settings.sections()) {
        if (std::count(dropped_sections.begin(), dropped_sections.end(), section.name) == 0 &&
            section.name != "weight-file") {
            text += cat("[", section.name, "]\n");
            for (const Value& value : section.values) {
                text += value.text + "\n";
            }
            text += "\n";
        }
    }
    std::string weights;
    text += "[feature]\n";
    for (const Feature& original : config.features) {
        Feature feature = original;
        for (auto& [key, value] : feature.keys) {
            if (feature.kind == Feature::Kind::syntax) {
                value = with_real_paths(value, ini_folder);
            } else if (key == "path") {
                value = files.contains(&original) ? files.at(&original)
                                                  : checked_path(real_path(feature.path));
            }
        }
        text += feature.line() + "\n";
        for (size_t i = 0; i < feature.count; ++i) {
            weights += cat(i == 0 ? feature.name + "= " : " ", exact_text(feature.weights[i]),
                           i + 1 == feature.count ? "\n" : "");
        }
    }
    return cat(text, "\n[weight]\n", weights);
}

struct ModelFile {
    const Feature* feature;
    const Image* image;
    std::string name;
};

// A KenLM binary is not among them: it is mapped where it lies.
std::vector<ModelFile> files_to_write(const System& system) {
    std::vector<ModelFile> files;
    std::map<std::string_view, size_t> counts;
    const auto add = [&](const Feature* feature, const Image& image, std::string_view stem) {
        files.push_back({feature, &image, cat(stem, "-", counts[stem]++, ".bin")});
    };
    for (const auto& [feature, table] : system.phrase_tables) {
        add(feature, table.image(), "phrase-table");
    }
    for (const auto& [feature, table] : system.reordering_tables) {
        add(feature, table.image(), "reordering-table");
    }
    for (const Loaded<StoredLm>& lm : system.language_models) {
        if (const std::optional<LanguageModel>& own = lm.model.own) {
            add(lm.feature, own->image(), "language-model");
        }
    }
    return files;
}

void write_text(const std::string& path, const std::string& text) {
    OutputFile file(path);
    file.write(text);
    file.commit();
}

}  // namespace

void binarize(const Config& config, const std::string& folder) {
    make_folders(folder);
    const std::string home = checked_path(real_path(folder));
    if (real_path(home + "/moses.ini") == real_path(config.settings.ini_path())) {
        throw UsageError(
            cat("-binarize would overwrite ", config.settings.ini_path(), "; name another folder"));
    }
    const System system(config, System::Scope::without_syntax);
    const std::vector<ModelFile> models = files_to_write(system);
    uint64_t bytes = 0;
    for (const ModelFile& model : models) {
        bytes += model.image->bytes();
    }
    // Each byte is met twice: for the checksum, and to be written.
    const Meter meter("writing the models", progress_style(config.options.verbose), 2 * bytes);
    std::map<const Feature*, std::string> files;
    for (const ModelFile& model : models) {
        files[model.feature] = cat(home, "/", model.name);
        model.image->write(files[model.feature]);
    }
    std::string ini = ini_text(config, files);
    if (!config.sparse_weights.empty()) {
        std::string weights;
        for (const auto& [name, weight] : config.sparse_weights) {
            weights += cat(name, " ", exact_text(weight), "\n");
        }
        write_text(home + "/sparse-weights", weights);
        ini += cat("\n[weight-file]\n", home, "/sparse-weights\n");
    }
    write_text(home + "/moses.ini", ini);
}

}  // namespace decoder
