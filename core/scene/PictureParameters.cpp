#include "core/scene/PictureParameters.h"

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
          {"auto", "tracers", "volume"});
    g.add("opacity", "Opacity", &Fire::opacity, "How sooty the fireball is.").range(0, 1000);
    g.add("exposure", "Exposure", &Fire::exposure, "Of the fire alone, in stops.").range(-20, 20);
    g.add("detail", "Billows", &Fire::detail,
          "Lumps finer than the voxels, added to the picture only. 0 shows the tracers as they are.")
        .range(0, 4);
    g.add("flash", "Flash", &Fire::flash, "The brightness of the instant of detonation.").range(0, 1000);
    g.add("smoke_colour", "Smoke colour", &Fire::smokeColour, "Of cooled blobs: red, green and blue.")
        .range(0, 1);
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
    return g.build();
}

Group renderGroup() {
    using R = RenderSettings;
    GroupBuilder g(GroupId::Render, "render", "Render", [](auto& s, Item) -> auto& { return s.render; });
    g.looksFollow();
    g.add("camera", "Camera", &R::camera,
          "Its name. Empty takes the first, or frames the domain if there is none.");
    g.add("width", "Width", &R::width, "In pixels.").range(1, 16384);
    g.add("height", "Height", &R::height, "In pixels.").range(1, 16384);
    g.add("samples", "Samples", &R::samples, "Rays a pixel. More smooth edges and soft shadows.")
        .range(1, 1024);
    g.add("exposure", "Exposure", &R::exposure, "In stops.").range(-20, 20);
    g.add("bloom", "Bloom", &R::bloom, "The glow around bright fire.").range(0, 10);
    g.add("refraction", "Refraction", &R::refraction,
          "How much the gas bends light. 1 is true, and the paper shows 10.")
        .range(0, 1000);
    g.heading("Setting");
    g.add("backdrop", "Backdrop", &R::backdrop, "What lies behind it all.", {"sky", "grid", "plate"});
    g.add("plate", "Plate", &R::plate,
          "A PNG or JPEG, stretched over the view. #### in its name stands for the frame's number.")
        .asFile()
        .when([](const R& r) { return r.backdrop == Backdrop::Plate; });
    g.add("ground", "Ground", &R::ground,
          "Drawn where the domain's ground is hard. Turn it off over a filmed plate.");
    g.add("ground_colour", "Ground colour", &R::groundColour, "Red, green and blue.").range(0, 1);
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
    return g.build();
}

Group cameraGroup() {
    GroupBuilder g(GroupId::Cameras, "cameras", "Camera",
                   [](auto& s, Item i) -> auto& { return s.cameras[i.index]; });
    g.asList([](auto& s, Item) -> auto& { return s.cameras; });
    g.looksFollow();
    g.add("name", "Name", &Camera::name, "What render.camera calls it.");
    g.add("position", "Position", &Camera::position, "Of the eye.").in(Dimension::Length);
    g.add("target", "Target", &Camera::target, "The point it looks at, with Z up.").in(Dimension::Length);
    g.add("lens", "Lens", &Camera::lens, "The focal length, on a sensor 36 mm wide.")
        .in(Dimension::FocalLength)
        .range(4, 5000);
    return g.build();
}

} // namespace brisance
