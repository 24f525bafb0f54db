#include "app/binarize.h"

#include <algorithm>
#include <array>
#include <map>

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
                value = files.at(&original);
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
    const System system(config, false);
    std::map<const Feature*, std::string> files;
    const auto write_models = [&](const auto& models, std::string_view stem) {
        size_t index = 0;
        for (const auto& [feature, model] : models) {
            model.image().write(files[feature] = cat(home, "/", stem, "-", index++, ".bin"));
        }
    };
    write_models(system.phrase_tables, "phrase-table");
    write_models(system.reordering_tables, "reordering-table");
    write_models(system.language_models, "language-model");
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
