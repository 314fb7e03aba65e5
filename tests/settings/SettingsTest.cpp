#include "tests/Testing.h"

#include "core/scene/IdleSettings.h"
#include "core/scene/JsonText.h"
#include "core/simulation/Bake.h"
#include "core/simulation/Records.h"
#include "core/stage/Review.h"
#include "render/export/ExportShot.h"
#include "render/raytracer/RenderShot.h"
#include "tests/Running.h"

#include <nlohmann/json.hpp>

namespace brisance {

/// Tells whether two scenes come to the same. Each answer is a hash, and they are in order of cost.
class Witness {
public:
    /// The models stay loaded, or each change would read them again.
    Stage stage(const Scene& scene) { return _stages.emplace_back(prepareStage(scene, _library)); }

    struct Baked {
        std::uint64_t frames;
        std::uint64_t state; ///< It has what frames round off, and clocks that nothing shows.
        bool operator==(const Baked&) const = default;
    };
    static Baked simulated(const Stage& stage) {
        Simulation simulation(stage);
        std::uint64_t hash = 0;
        for (int frame = 0; frame < stage.scene.time.frames; ++frame) {
            simulation.advanceTo(stage.scene.time.timeOf(frame));
            FrameContents contents = frameContents(simulation, frame);
            // What is said of dust and debris counts only if there is any.
            if (contents.particles.dust.empty())
                contents.particles.dustMass = 0;
            if (contents.debris.empty())
                contents.debris = {};
            for (const std::string& block :
                 encodeFrame(contents, simulation.gas(), simulation.solids().walls()))
                hash = hashBytes(block, hash);
        }
        return {hashBytes(formatProbeRows(simulation.takeReadings(), stage.scene.probes), hash),
                simulation.stateHash()};
    }

    std::uint64_t pictured(const Stage& stage) {
        std::uint64_t hash = 0;
        renderShot(stage, {jobFor(stage), false, false, [&](const QImage& image) {
                               hash = hashBytes(bytesOf(image.constBits(), image.sizeInBytes()), hash);
                           }});
        return hash;
    }

    /// Without the manifest and the guide, which repeat some values whether they act or not.
    std::uint64_t exported(const Stage& stage) {
        const FrameJob job = jobFor(stage);
        exportShot(stage, {job});
        std::uint64_t hash = 0;
        for (auto [name, bytes] : contentsOf(job.out)) {
            // Each VDB has an id of its own, in the 36 characters that follow its versions.
            if (name.ends_with(".vdb"))
                bytes.erase(21, 36);
            if (!name.starts_with("brisance-"))
                hash = hashBytes(bytes, hashBytes(name, hash));
        }
        return hash;
    }

private:
    FrameJob jobFor(const Stage& stage) {
        const Path cache = _folder / hexDigits(stage.fingerprint);
        bake(stage, {cache});
        remove_all(_folder / "out");
        return {cache, _folder / "out"};
    }

    ScratchFolder _folder;
    ModelLibrary _library;
    std::vector<Stage> _stages;
};

/// A tiny scene of rigs.json, and the part of the parameter table that it is made to try.
class Rig {
public:
    static Path folder() { return sourcePath("tests/data/settings"); }
    static const Json& all() {
        static const Json json = parseJson(readFile(folder() / "rigs.json"));
        return json;
    }

    explicit Rig(const std::string& name) : _json(all()["rigs"][name]), _settings(settingsOf(name)) {
        scene = with({});
    }

    /// Of a list it takes the first item.
    std::vector<std::pair<Item, const Parameter*>> keys() const {
        std::vector<std::pair<Item, const Parameter*>> found;
        for (const Item item : itemsOf(scene))
            for (const Parameter& parameter : groupOf(item.group).parameters)
                if (item.index == 0 && item.key == 0 && !isLabel(parameter) && walks(pathOf(item, parameter)))
                    found.emplace_back(item, &parameter);
        return found;
    }

    /// The values that the file suggests, and then some that suit any key of its kind.
    std::vector<Value> otherValues(Item item, const Parameter& parameter) const {
        const std::string path = pathOf(item, parameter);
        std::vector<Value> values;
        for (const Json* owner : {&_json, &all()})
            if (owner->contains("try") && (*owner)["try"].contains(path))
                values.push_back(parameter.get(with({assignment(path, (*owner)["try"][path])}), item));
        const Value own = parameter.get(scene, item);
        if (const bool* flag = std::get_if<bool>(&own))
            values.emplace_back(!*flag);
        if (const int* whole = std::get_if<int>(&own))
            values.insert(values.end(), {*whole + 1, *whole / 2});
        if (const double* number = std::get_if<double>(&own);
            number != nullptr && *number != parameter.special)
            values.insert(values.end(), {0.6 * *number, 1.5 * *number, *number + 1});
        if (const Vec3* vector = std::get_if<Vec3>(&own))
            values.emplace_back(Vec3(0.8 * *vector + Vec3(0.11, 0.07, 0.05)));
        values.insert(values.end(), parameter.choices.begin(), parameter.choices.end());
        std::erase(values, own);
        return values;
    }

    /// As for --set.
    static std::string pathOf(Item item, const Parameter& parameter) {
        std::string path = parameter.key;
        for (std::optional id = item.group; id; id = groupOf(*id).parent)
            path.insert(0, groupOf(*id).key + (groupOf(*id).isList() ? ".0." : "."));
        return path;
    }

    /// These two are for the scene list and the viewport, and say so.
    static bool isLabel(const Parameter& parameter) {
        return parameter.key == "name" || parameter.key == "hidden";
    }

    Scene scene;

private:
    static std::string assignment(const std::string& path, const Json& value) {
        return path + "=" + (value.is_string() ? value.get<std::string>() : value.dump());
    }

    static std::vector<std::string> settingsOf(const std::string& name) {
        const Json& json = all()["rigs"][name];
        std::vector<std::string> settings =
            json.contains("like") ? settingsOf(json["like"]) : std::vector<std::string>();
        for (const auto& entry : json["set"].items())
            settings.push_back(assignment(entry.key(), entry.value()));
        return settings;
    }

    Scene with(std::vector<std::string> more) const {
        more.insert(more.begin(), _settings.begin(), _settings.end());
        return parseScene(all()["scene"].dump(), folder(), more);
    }

    bool walks(const std::string& path) const {
        const auto lists = [&](const char* key) {
            return std::ranges::any_of(
                _json.value(key, std::vector<std::string>()),
                [&](const std::string& start) { return (path + ".").starts_with(start + "."); });
        };
        return lists("walks") && !lists("leaves");
    }

    const Json& _json;
    std::vector<std::string> _settings;
};

/// Walks the parameter table: a value that is accepted either acts or is warned of, and never both.
class SettingsTest : public QObject {
    Q_OBJECT

    static void addRigs() {
        QTest::addColumn<QString>("name");
        for (const auto& entry : Rig::all()["rigs"].items())
            QTest::newRow(entry.key().c_str()) << entry.key().c_str();
    }

    /// Whether a review says that the key does nothing. An entry of a list goes by the list's.
    static bool isWarnedOf(const Review& review, Item item, const Parameter& parameter) {
        const std::string key = inQuotes(item == owningItem(item) ? parameter.key : groupOf(item.group).key);
        return std::ranges::any_of(review.warnings, [&](const Review::Warning& warning) {
            return warning.item == owningItem(item) &&
                   warning.text.find(key) < warning.text.rfind(" nothing.") &&
                   warning.text.find(" nothing.") != std::string::npos;
        });
    }

private Q_SLOTS:
    void initTestCase() { qputenv("OCIO", (Rig::folder() / "config.ocio").c_str()); }

    void theRigsReachEveryKeyAndEveryKind() {
        auto reached = Rig::all()["always warned of"].get<std::set<std::string>>();
        reached.merge(Rig::all()["tried elsewhere"].get<std::set<std::string>>());
        for (const auto& entry : Rig::all()["rigs"].items()) {
            const Rig rig(entry.key());
            for (const auto& [item, parameter] : rig.keys())
                if (const std::string path = Rig::pathOf(item, *parameter);
                    hasEffect(rig.scene, item, *parameter))
                    reached.insert({path, path + "=" + parameter->format(parameter->get(rig.scene, item))});
        }
        std::vector<std::string> wanted;
        for (const Group& group : parameterGroups())
            for (const Parameter& parameter : group.parameters)
                if (!Rig::isLabel(parameter))
                    wanted.push_back(Rig::pathOf({group.id}, parameter));
        for (const auto& [group, key] : {std::pair(GroupId::Objects, "motion"),
                                         {GroupId::Objects, "fracture"},
                                         {GroupId::Charges, "kind"}})
            for (const Parameter* kind = groupOf(group).find(key); const std::string& choice : kind->choices)
                wanted.push_back(Rig::pathOf({group}, *kind).append("=").append(choice));
        std::erase_if(wanted, [&](const std::string& path) { return reached.contains(path); });
        QVERIFY2(wanted.empty(), ("No rig of rigs.json tries " + joined(wanted, ", ")).c_str());
    }

    void whatTheInspectorOffersActs_data() { addRigs(); }
    void whatTheInspectorOffersActs() {
        QFETCH(QString, name);
        const Rig rig(name.toStdString());
        Witness witness;
        const Stage before = witness.stage(rig.scene);
        const Witness::Baked simulated = Witness::simulated(before);
        std::optional<std::uint64_t> pictured;
        std::optional<std::uint64_t> exported;
        std::vector<std::string> faults;
        const auto differs = [&](std::optional<std::uint64_t>& known, auto look, const Stage& after) {
            if (!known) {
                known = (witness.*look)(before);
                if ((witness.*look)(before) != *known)
                    faults.emplace_back("the same scene gives another picture or export");
            }
            return (witness.*look)(after) != *known;
        };
        for (const auto& key : rig.keys()) {
            const Item item = key.first;
            const Parameter& parameter = *key.second;
            const std::string path = Rig::pathOf(item, parameter);
            const auto shows = [&](const Value& value) {
                try {
                    Scene scene = rig.scene;
                    parameter.set(scene, item, value);
                    const Stage after = witness.stage(scene);
                    if (parameter.affectsBake && Witness::simulated(after) != simulated) {
                        if (after.fingerprint == before.fingerprint)
                            faults.push_back(path + " leaves the cache fresh");
                        return true;
                    }
                    return differs(pictured, &Witness::pictured, after) ||
                           differs(exported, &Witness::exported, after) ||
                           isWarnedOf(reviewStage(after), item, parameter);
                } catch (const InputError&) {
                    return false;
                }
            };
            if (hasEffect(rig.scene, item, parameter) &&
                std::ranges::none_of(rig.otherValues(item, parameter), shows))
                faults.push_back(path + " changes nothing");
        }
        QVERIFY2(faults.empty(), joined(faults, "; ").c_str());
    }

    void whatItHidesOrGreysIsWarnedOfAndDoesNothing_data() { addRigs(); }
    void whatItHidesOrGreysIsWarnedOfAndDoesNothing() {
        QFETCH(QString, name);
        const Rig rig(name.toStdString());
        Scene scene = rig.scene;
        auto idle = rig.keys();
        std::erase_if(idle, [&](const auto& key) { return hasEffect(rig.scene, key.first, *key.second); });
        if (idle.empty())
            return;
        for (const auto& [item, parameter] : idle) {
            std::vector<Value> values = rig.otherValues(item, *parameter);
            std::erase(values, defaultValue(item.group, *parameter));
            // A flag that the rig has changed already.
            if (!values.empty())
                parameter->store(scene, item, values.front());
        }
        Witness witness;
        const Stage before = witness.stage(rig.scene);
        const Stage after = witness.stage(scene);
        const Review review = reviewStage(after, scene, rig.scene);
        for (const auto& [item, parameter] : idle)
            QVERIFY2(isWarnedOf(review, item, *parameter), Rig::pathOf(item, *parameter).c_str());
        QCOMPARE(Witness::simulated(after).frames, Witness::simulated(before).frames);
        QCOMPARE(witness.pictured(after), witness.pictured(before));
    }

    void noExampleHasAValueThatDoesNothing() {
        std::vector<std::string> found;
        for (const char* folder : {"examples", "resources/presets"}) {
            for (const auto& entry : std::filesystem::recursive_directory_iterator(sourcePath(folder))) {
                const Scene scene =
                    entry.path().extension() == kSceneExtension ? loadScene(entry.path()) : Scene();
                for (const IdleSetting& idle : idleSettings(scene, scene))
                    found.push_back(entry.path().stem().string() + ": " + idle.parameter->key);
            }
        }
        QVERIFY2(found.empty(), joined(found, "; ").c_str());
    }
};

BRISANCE_TEST(SettingsTest)

} // namespace brisance

#include "SettingsTest.moc"
