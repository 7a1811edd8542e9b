package io.tridex.internal.index;

import io.tridex.internal.host.Guard;
import io.tridex.internal.leaf.Draft;
import io.tridex.internal.leaf.Image;
import io.tridex.internal.log.ByteWriter;
import org.jspecify.annotations.Nullable;

/**
 * Unpacks leaves, with their patches applied, for one thread. A stored image is read from its file
 * and checked again, so that no damage since its first use gets a new checksum. It is found by its
 * id, so no mapping is used that may be withdrawn meanwhile.
 */
final class Drafts {
  private final Geometry geometry;
  private final PageFiles files;
  private final ByteWriter record = new ByteWriter(0);
  private final @Nullable Draft[] byKind = new Draft[PageKind.values().length];

  Drafts(Geometry geometry, PageFiles files) {
    this.geometry = geometry;
    this.files = files;
  }

  /** Returns a draft with no entries. Each kind has one, so it is valid until the next call. */
  Draft empty(PageKind kind) {
    Draft draft = byKind[kind.code];
    if (draft == null) {
      draft = kind.newDraft(geometry);
      byKind[kind.code] = draft;
    }
    draft.clear();
    return draft;
  }

  /** Returns the draft of a leaf, which is valid until the next call for its kind. */
  Draft of(PageHandle leaf) {
    Draft draft = empty(leaf.kind);
    try {
      load(leaf, draft);
    } catch (IndexOutOfBoundsException e) {
      throw PageDamage.impossible(e);
    }
    return draft;
  }

  /** Returns the draft of two leaves together. In a tree, the first must be the left one. */
  Draft of(PageHandle first, PageHandle second) {
    Image more = of(second).toImage();
    Draft draft = of(first);
    draft.add(more);
    return draft;
  }

  private Image read(PageHandle leaf) {
    return leaf.kind.imageAt(files.copy(leaf.id, record));
  }

  private void load(PageHandle leaf, Draft draft) {
    PageHandle base = leaf.base;
    Object body = leaf.body;
    if (body instanceof Image image && !image.isMapped()) {
      draft.add(image);
    } else if (body == null || body instanceof Image) {
      draft.add(Guard.APART.apply(Drafts::read, this, leaf));
    } else {
      if (base != null) {
        load(base, draft);
      }
      draft.apply((long[]) body);
    }
  }
}
