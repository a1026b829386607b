/** YAML and JSON as a tree whose values know their lines. */
package rubato.format.tree;
