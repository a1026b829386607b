/** Where the routes of a plan meet, and new times that keep their passing order. */
package rubato.model.timing;
