#pragma once // Internal: see app/api.

#include "core/support/Files.h"

#include <QWidget>

// Small modal questions. A path comes back empty if the artist cancels.
namespace brisance {

Path askForMesh(QWidget* parent);
Path askForPicture(QWidget* parent);
Path askForSceneToOpen(QWidget* parent, const Path& current);
Path askForCache(QWidget* parent, const Path& current);
Path askForSceneToSave(QWidget* parent, const Path& current);

/// Returns at once. The text is never read as markup.
void showProblem(QWidget* parent, const QString& headline, const QString& detail);
/// The same, with Cancel as the default, and a button that reads `verb` and runs `onAgreed`.
void askBeforeReplacing(QWidget* parent, const QString& headline, const QString& detail, const QString& verb,
                        const std::function<void()>& onAgreed);

} // namespace brisance
