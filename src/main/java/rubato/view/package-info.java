/**
 * What people and programs are shown of a site, as JSON, and the page that draws it.
 *
 * <dl>
 *   <dt>picture
 *   <dd>All that the page shows at one instant, in named parts.
 *   <dt>patch
 *   <dd>The parts in which one picture differs from another. The live page, the recording and the
 *       replay are all sequences of patches.
 *   <dt>alert
 *   <dd>Something that needs a person, with what to do.
 * </dl>
 */
package rubato.view;
