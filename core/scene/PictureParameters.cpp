#include "core/scene/PictureParameters.h"

#include "core/scene/Needs.h"
#include "core/scene/ParameterBuilder.h"

namespace brisance {

Group fireGroup() {
    GroupBuilder g(GroupId::Fire, "fire", "Fire", [](auto& s, Item) -> auto& { return s.fire; });
    g.add("tracers", "Tracers", &Fire::tracers,
          "Shared among the charges by volume. More give a finer fireball.")
        .range(0, 2e7);
    g.looksFollow();
    g.heading("Look");
    g.add("size", "Blob size", &Fire::size, "At 1, each tracer's blob just meets its neighbours'.")
        .range(0.1, 10);
    g.add("style", "Drawn as", &Fire::style,
          "Automatic draws a volume if any charge has fuel, and else the tracers.",
          {"auto", "tracers", "volume"})
        .idleIf([](const Fire& fire) { return fire.shading == FireShading::Scattering; },
                "The scattering shading always draws a volume.");
    g.add("opacity", "Opacity", &Fire::opacity, "How sooty the fireball is.").range(0, 1000);
    g.add("scale", "Look scale", &Fire::scale,
          "Volumes are drawn as if the set were this many times smaller. Resizing an effect sets it.")
        .range(1e-6, 1e6);
    g.add("exposure", "Exposure", &Fire::exposure, "Of the fire alone, in stops.").range(-20, 20);
    g.add("detail", "Billows", &Fire::detail,
          "Lumps finer than the voxels, added to the picture only. 0 shows the tracers as they are.")
        .range(0, 4);
    g.add("flash", "Flash", &Fire::flash, "The brightness of the instant of detonation.").range(0, 1000);
    g.add("edge_fade", "Edge fade", &Fire::edgeFade,
          "Smoke thins out over this distance from the box's free sides, in pictures and exports.")
        .in(Dimension::Length)
        .range(0, 1e6);
    g.add("fade", "Fade", &Fire::fade,
          "Thins all fire, smoke and dust, in pictures and exports. Key it up to 1, and they are gone.")
        .range(0, 1);
    g.add("smoke_colour", "Smoke colour", &Fire::smokeColour, "Of cooled blobs: red, green and blue.")
        .range(0, 1);
    g.heading("Scattering");
    const auto scatters = [](const Fire& fire) { return fire.shading != FireShading::Simple; };
    const auto ramped = [=](const Fire& fire) { return scatters(fire) && fire.colours == FireColours::Ramp; };
    g.add("shading", "Shading", &Fire::shading,
          "Scattering lights the smoke from within, many times over. Automatic uses it for refined frames.",
          {"auto", "simple", "scattering"});
    g.add("white_hot", "White hot", &Fire::whiteHot,
          "Fire this hot is nearly white. At half of it, it is dull red.")
        .in(Dimension::Temperature)
        .range(800, 6000)
        .when(scatters);
    g.add("contrast", "Contrast", &Fire::contrast, "How steeply fire darkens as it cools.")
        .range(0.1, 3)
        .when(scatters);
    g.add("light", "Firelight", &Fire::light, "Scales the light that fire throws on smoke and surfaces.")
        .range(0, 100)
        .when(scatters);
    g.add("forward_scattering", "Forward scattering", &Fire::forwardScattering,
          "More brightens the rim of smoke that has the sun behind it.")
        .range(0, 0.9)
        .when(scatters);
    g.add("colours", "Colours", &Fire::colours, "A ramp sets the fire's hues, and leaves its brightness.",
          {"blackbody", "ramp"})
        .when(scatters);
    g.add("ember_colour", "Embers", &Fire::emberColour, "At half the white-hot temperature.")
        .range(0, 1)
        .when(ramped);
    g.add("flame_colour", "Flame", &Fire::flameColour, "At two thirds of it.").range(0, 1).when(ramped);
    g.add("hot_colour", "Hot flame", &Fire::hotColour, "At five sixths of it.").range(0, 1).when(ramped);
    g.add("core_colour", "Core", &Fire::coreColour, "At it, and above.").range(0, 1).when(ramped);
    g.heading("Temperature remap");
    const auto remapped = [](const Fire& fire) { return fire.remap; };
    g.add("remap", "Remap", &Fire::remap,
          "With no fuel the gas cools too fast to glow for long, so it is shown hotter than it is.");
    g.add("cool_gas", "Gas from", &Fire::coolGas, "Gas this cool is shown at the lower temperature.")
        .in(Dimension::Temperature)
        .range(0, 1e7)
        .when(remapped);
    g.add("hot_gas", "Gas to", &Fire::hotGas, "Gas this hot is shown at the upper temperature.")
        .in(Dimension::Temperature)
        .range(0, 1e7)
        .when(remapped);
    g.add("cool_shown", "Shown from", &Fire::coolShown, "Fire starts to glow at about 1000 K.")
        .in(Dimension::Temperature)
        .range(0, 2e4)
        .when(remapped);
    g.add("hot_shown", "Shown to", &Fire::hotShown, "Gas that is truly hotter is shown as it is.")
        .in(Dimension::Temperature)
        .range(0, 2e4)
        .when(remapped);
    g.need([](const Scene& s) { return !s.hasFuel(); }, "A fire with fuel is shown as hot as it is.",
           {"remap", "cool_gas", "hot_gas", "cool_shown", "hot_shown"});
    g.need([](const Scene& s) { return s.fire.shading == FireShading::Scattering || s.refine.factor > 1; },
           "Only the scattering shading uses it, and this scene is not refined.",
           {"white_hot", "contrast", "light", "forward_scattering", "colours", "ember_colour", "flame_colour",
            "hot_colour", "core_colour"});
    g.need([](const Scene& s) { return s.fire.tracers > 0; }, "There are no tracers.", {"size"});
    g.need([=](const Scene& s) { return s.fire.tracers > 0 || (s.refine.factor > 1 && scatters(s.fire)); },
           "There are no tracers, and no refined smoke with the scattering shading.", {"detail"});
    return g.build();
}

Group dustGroup() {
    GroupBuilder g(GroupId::Dust, "dust", "Dust", [](auto& s, Item) -> auto& { return s.dust; });
    g.add("rate", "Rate", &Dust::rate, "What a wind 100 m/s over the threshold lifts. 0 is none; try 1.")
        .in(Dimension::MassFlux)
        .range(0, 1e4);
    g.add("ground", "From the ground", &Dust::ground, "Objects have a switch of their own.");
    g.add("threshold", "Threshold", &Dust::threshold, "A slower wind lifts nothing.")
        .in(Dimension::Speed)
        .range(0.1, 1e4);
    g.add("loft", "Loft", &Dust::loft, "How high eddies too small for the voxels carry it, on average.")
        .in(Dimension::Length)
        .range(1e-3, 1e4);
    g.add("puffs", "Puffs", &Dust::puffs,
          "From a voxel's face, as a voxel's length of air passes. More are smoother.")
        .range(0.01, 1000);
    g.heading("Grains");
    g.add("grain_size", "Median size", &Dust::grainSize,
          "Sizes are log-normal. Fine grains follow the air; coarse ones fly on and fall.")
        .in(Dimension::Length)
        .range(1e-8, 0.1);
    g.add("grain_spread", "Size spread", &Dust::grainSpread,
          "Two thirds of the grains are within this factor of the median.")
        .range(1, 20);
    g.add("density", "Density", &Dust::density, "Of the grains' stone.")
        .in(Dimension::Density)
        .range(10, 3e4);
    g.looksFollow();
    g.heading("Look");
    g.add("size", "Puff size", &Dust::size, "At 1, a new puff is about a voxel wide.").range(0.05, 20);
    g.add("spread", "Spread", &Dust::spread, "How fast puffs swell, beyond Brownian motion.")
        .in(Dimension::Diffusivity)
        .range(0, 1e4);
    g.add("opacity", "Opacity", &Dust::opacity, "How much a given mass of dust hides.").range(0, 1000);
    g.add("colour", "Colour", &Dust::colour, "Red, green and blue.").range(0, 1);
    g.need(has::liftedDust, "No dust is lifted while the rate is 0.", {"ground", "threshold"});
    g.need(has::ground, "The domain has no ground.", {"ground"});
    const auto hasPuffs = [](const Scene& s) { return has::liftedDust(s) || has::cracks(s); };
    g.need(hasPuffs, "The rate is 0, and nothing breaks.",
           {"loft", "puffs", "grain_size", "grain_spread", "density", "size", "spread"});
    g.need([=](const Scene& s) { return hasPuffs(s) || has::thrown(s, &Charge::clods); },
           "The rate is 0, nothing breaks, and no charge throws clods.", {"opacity", "colour"});
    return g.build();
}

Group renderGroup() {
    using R = RenderSettings;
    GroupBuilder g(GroupId::Render, "render", "Render", [](auto& s, Item) -> auto& { return s.render; });
    g.looksFollow();
    g.add("camera", "Camera", &R::camera,
          "Its name. Empty takes the first, or frames the domain if there is none.");
    g.add("width", "Width", &R::width, "In pixels.")
        .range(1, 16384)
        .unkeyed("All frames of a shot have one size.");
    g.add("height", "Height", &R::height, "In pixels.")
        .range(1, 16384)
        .unkeyed("All frames of a shot have one size.");
    g.add("quality", "Quality", &R::quality, "A preview has coarser smoke and fewer rays.",
          {"final", "preview"});
    g.add("samples", "Samples", &R::samples,
          "Rays a pixel, where the picture needs them. More smooth edges, blur and soft shadows.")
        .range(1, 1024);
    g.add("shutter", "Shutter", &R::shutter,
          "Motion blur, as a share of a frame. 0 is none, and 0.5 is usual.")
        .range(0, 2);
    g.add("exposure", "Exposure", &R::exposure, "In stops.").range(-20, 20);
    g.add("bloom", "Bloom", &R::bloom, "The glow around bright fire.").range(0, 10);
    g.add("refraction", "Refraction", &R::refraction,
          "How much the gas bends light. 1 is true, and the paper shows 10.")
        .range(0, 1000);
    g.add("shock", "Shock", &R::shock,
          "Draws shock fronts sharp; 1 is plain to see. Above 0, Refraction sets only the heat haze.")
        .range(0, 100);
    g.add("humidity", "Humidity", &R::humidity,
          "Relative. From about 0.7, a cloud condenses where the pressure falls behind the shock.")
        .range(0, 1);
    g.heading("Setting");
    g.add("backdrop", "Backdrop", &R::backdrop, "What lies behind it all.", {"sky", "grid", "plate"});
    g.add("plate", "Plate", &R::plate,
          "A picture, such as an EXR, DPX, TIFF or PNG, stretched over the view. #### or %04d in its name "
          "stands for the frame's number.")
        .asFile()
        .when([](const R& r) { return r.backdrop == Backdrop::Plate; });
    g.add("ground", "Ground", &R::ground,
          "Drawn where the domain's ground is hard. Turn it off over a filmed plate.");
    g.add("ground_colour", "Ground colour", &R::groundColour, "Red, green and blue.").range(0, 1);
    g.add("ground_relief", "Ground relief", &R::groundRelief,
          "Ruts and stones that catch the light. 0 is flat.")
        .range(0, 4);
    g.heading("Filmed surfaces");
    g.add("ground_matte", "Ground as", &R::groundMatte,
          "A catcher shows the backdrop, with the shot's shadows and firelight. A holdout shows it as it is.",
          {"none", "catcher", "holdout"});
    g.add("catchers", "Shadow catchers", &R::catchers, "Objects' names, with commas between.");
    g.add("holdouts", "Holdouts", &R::holdouts, "Objects' names, with commas between.");
    g.heading("Daylight");
    g.add("sun", "Sun", &R::sun, "Its strength. With the sky at 0 too, only fire gives light.")
        .range(0, 1000);
    g.add("sun_elevation", "Sun height", &R::sunElevation, "A low sun is red.")
        .in(Dimension::Angle)
        .range(0, 90);
    g.add("sun_azimuth", "Sun direction", &R::sunAzimuth, "From +X toward +Y.")
        .in(Dimension::Angle)
        .range(-360, 360);
    g.add("sky", "Sky", &R::sky, "Its brightness.").range(0, 1000);
    g.add("sky_model", "Sky model", &R::skyModel,
          "A clear sky is worked out from the sun's light in the air.", {"gradient", "clear"});
    g.add("environment", "Environment", &R::environment,
          "A latitude-longitude HDR or EXR picture, in place of the sun and sky.")
        .asFile();
    g.add("environment_rotation", "Environment turn", &R::environmentRotation,
          "About Z. At 0 its middle is at +X.")
        .in(Dimension::Angle)
        .range(-360, 360)
        .when([](const R& r) { return !r.environment.empty(); });
    g.heading("Display");
    const auto managed = [](const R& r) { return r.display != DisplayTransform::Filmic; };
    g.add("display", "Display", &R::display,
          "Automatic uses OpenColorIO if OCIO names a config and the scene is refined or has scattering.",
          {"auto", "filmic", "ocio"});
    g.add("ocio_display", "OCIO display", &R::ocioDisplay, "Empty takes the config's default.").when(managed);
    g.add("ocio_view", "OCIO view", &R::ocioView, "Empty takes the display's default.").when(managed);
    g.add("plate_space", "Plate's colour space", &R::plateSpace,
          "In the OCIO config. Empty takes floats as linear, and whole numbers as the display shows them.")
        .when(managed);
    g.need([](const Scene& s) { return s.render.environment.empty(); }, "The environment lights the scene.",
           {"sun_elevation", "sun_azimuth", "sky_model"});
    g.need(has::ground, "The domain has no ground.",
           {"ground", "ground_colour", "ground_relief", "ground_matte"});
    g.need([](const Scene& s) { return s.render.groundMatte == Matte::None; }, "The ground is a filmed one.",
           {"ground_relief"});
    g.need([](const Scene& s) { return s.render.ground; }, "The ground is not drawn.", {"ground_relief"});
    g.need([](const Scene& s) { return s.render.backdrop == Backdrop::Plate; },
           "The backdrop is not a plate.", {"plate_space"});
    return g.build();
}

Group cameraGroup() {
    GroupBuilder g(GroupId::Cameras, "cameras", "Camera",
                   [](auto& s, Item i) -> auto& { return s.cameras[i.index]; });
    g.asList([](auto& s, Item) -> auto& { return s.cameras; });
    g.looksFollow();
    g.add("name", "Name", &Camera::name, "What render.camera calls it.");
    const auto isStill = [](const Camera& c) { return c.file.empty() && c.keys.empty(); };
    g.add("position", "Position", &Camera::position, "Of the eye.")
        .in(Dimension::Length)
        .standsByUnless(isStill);
    g.add("target", "Target", &Camera::target, "The point it looks at, with Z up.")
        .in(Dimension::Length)
        .standsByUnless(isStill);
    g.add("lens", "Lens", &Camera::lens, "The focal length.")
        .in(Dimension::FocalLength)
        .range(4, 5000)
        .standsByUnless(isStill);
    g.add("roll", "Roll", &Camera::roll, "Anticlockwise, as its operator sees it.")
        .in(Dimension::Angle)
        .standsByUnless(isStill);
    g.add("sensor", "Sensor width", &Camera::sensor, "It spans the picture's width.")
        .in(Dimension::FocalLength)
        .range(1, 1000);
    g.add("shake", "Shake", &Camera::shake,
          "By the blast waves that reach it. At 1, one of 10 kPa turns it about a degree.")
        .range(0, 100);
    g.heading("From a file");
    g.add("file", "File", &Camera::file,
          "A glTF, FBX or Collada file whose camera it follows, from the first frame, at the playback rate.")
        .asFile();
    g.add("file_camera", "Its camera", &Camera::fileCamera, "The name of one. Empty takes the first.")
        .when([](const Camera& c) { return !c.file.empty(); });
    return g.build();
}

Group cameraKeyGroup() {
    GroupBuilder g(GroupId::CameraKeys, "keys", "Key",
                   [](auto& s, Item i) -> auto& { return s.cameras[i.index].keys[i.key]; });
    g.asList([](auto& s, Item i) -> auto& { return s.cameras[i.index].keys; }, GroupId::Cameras);
    g.onlyIn([](const Scene& s, Item owner) { return s.cameras[owner.index].file.empty(); });
    g.looksFollow();
    g.unkeyedFollow("It is a part of a key.");
    g.add("frame", "Frame", &CameraKey::frame, "Motion ignores the ramp, and stops beyond the keys.")
        .asFrame();
    g.add("position", "Position", &CameraKey::position, "Of the eye.").in(Dimension::Length);
    g.add("target", "Target", &CameraKey::target, "The point it looks at.").in(Dimension::Length);
    g.add("lens", "Lens", &CameraKey::lens, "The focal length.").in(Dimension::FocalLength).range(4, 5000);
    g.add("roll", "Roll", &CameraKey::roll, "Anticlockwise, as its operator sees it.").in(Dimension::Angle);
    g.add("ease", "Arrives", &CameraKey::ease, kEaseHelp, easeNames());
    return g.build();
}

} // namespace brisance
