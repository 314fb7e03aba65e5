#pragma once // Internal: see app/api.

#include "ui/document/Document.h"

namespace brisance {

// The edits of whatever charges, objects, probes and cameras are selected. Each is one undo entry.

/// The selected charges, objects, probes and cameras.
std::vector<Item> selectedListItems(const Document& document);
std::vector<Item> selectedMeshes(const Document& document);

/// The text of a scene that holds only the selection.
std::string copySelection(const Document& document);
/// Adds the items of a scene's text. Throws InputError.
void pasteItems(Document& document, std::string_view text);
void duplicateSelection(Document& document);
void deleteSelection(Document& document);

/// Toggles "hidden" or "enabled" for the last of the items that has it, and sets the others alike.
void toggleFlag(Document& document, const std::vector<Item>& items, std::string_view key);
void showAllItems(Document& document);

/// Points the selected meshes at the file, and with them all others that shared a file with one.
void relinkSelection(Document& document, const Path& file);

} // namespace brisance
