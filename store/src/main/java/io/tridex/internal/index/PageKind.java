package io.tridex.internal.index;

import io.tridex.internal.leaf.Draft;
import io.tridex.internal.leaf.HashDraft;
import io.tridex.internal.leaf.HashImage;
import io.tridex.internal.leaf.HashPatch;
import io.tridex.internal.leaf.Image;
import io.tridex.internal.leaf.PositionDraft;
import io.tridex.internal.leaf.PositionImage;
import io.tridex.internal.leaf.PositionPatch;
import io.tridex.internal.leaf.Slots;
import io.tridex.internal.leaf.TagList;
import io.tridex.internal.leaf.TreeDraft;
import io.tridex.internal.leaf.TreeImage;
import io.tridex.internal.leaf.TreePatch;
import java.util.List;

/** What a page is. A branch is decoded onto the heap; the others are leaves, used in place. */
enum PageKind {
  BRANCH(0),
  TREE_LEAF(1),
  POSITION_LEAF(2),
  HASH_LEAF(3);

  private static final List<PageKind> BY_CODE = List.of(values());

  final int code;

  PageKind(int code) {
    this.code = code;
  }

  static PageKind of(int code) {
    return BY_CODE.get(code);
  }

  /** Reads the header of a leaf of this kind. */
  Image imageAt(Image.Place place) {
    try {
      if (this == TREE_LEAF) {
        return new TreeImage(place);
      }
      return this == HASH_LEAF ? new HashImage(place) : new PositionImage(place);
    } catch (IndexOutOfBoundsException e) {
      throw PageDamage.impossible(e);
    }
  }

  Draft newDraft(Geometry geometry) {
    if (this == TREE_LEAF) {
      return new TreeDraft();
    }
    return this == HASH_LEAF ? new HashDraft() : new PositionDraft(1 << geometry.positionBits());
  }

  void clearPatch(long[] patch) {
    if (this == TREE_LEAF) {
      Slots.clear(patch);
    } else {
      TagList.clear(patch);
    }
  }

  /** Returns a patch with no changes, to go over an image of this kind. */
  long[] emptyPatch(Object below) {
    if (this == TREE_LEAF) {
      return TreePatch.empty(TreeLeaf.keyBytes(below));
    }
    return this == HASH_LEAF ? HashPatch.empty() : PositionPatch.empty();
  }
}
