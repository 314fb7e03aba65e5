#pragma once

#include "core/scene/SceneFile.h"
#include "core/simulation/Bake.h"
#include "core/support/Error.h"
#include "render/export/ExportShot.h"
#include "render/flipbook/Flipbook.h"
#include "render/raytracer/RenderShot.h"

/// All that other programs are offered: include this header, link `brisance_api`, and use these names. They
/// keep working in every later release. docs/architecture.md describes them. Every other header is internal,
/// and may move or change, except in what releases 0.1 and 0.2 had: see app/released.
namespace brisance::api {

// Failures.
using brisance::Error;
using brisance::InputError;

// A scene, and the same with its meshes loaded.
using brisance::loadScene;
using brisance::ModelLibrary;
using brisance::parseScene;
using brisance::prepareStage;
using brisance::saveScene;
using brisance::Scene;
using brisance::Stage;

// Simulating.
using brisance::bake;
using brisance::BakeOptions;
using brisance::BakeProgress;
using brisance::BakeResult;
using brisance::defaultCacheFolder;

// Writing a bake out.
using brisance::ExportOptions;
using brisance::exportPreset;
using brisance::exportShot;
using brisance::FlipbookSettings;
using brisance::FrameJob;
using brisance::FrameRange;
using brisance::parseFormats;
using brisance::RenderOptions;
using brisance::renderShot;
using brisance::writeFlipbook;

} // namespace brisance::api
